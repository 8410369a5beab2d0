# Calling the program, for the hook and for the user.

function __envloom_ask --argument-names _el_question
    set -g __envloom_answer
    set -g __envloom_unload
    __envloom_locate_launcher; or return
    set -l _el_command $__envloom_launcher
    # In a deleted folder bash complains as it starts, and Node cannot tell where it is.
    if not test $PWD -ef .
        set -fx __ENVLOOM_FOLDER (/bin/pwd -P 2>/dev/null; or builtin echo $PWD)
        /usr/bin/env -C / /bin/sh -c : 2>/dev/null; and set -p _el_command /usr/bin/env -C /
    end
    $_el_command prompt 1 fish $_el_question "$__envloom_beside" | read -gz __envloom_record
    set -l _el_status $pipestatus[1]
    test $_el_status = 0; and __envloom_run $__envloom_record
    test -n "$__envloom_answer"; and return 0
    set -g __envloom_unanswered 1
    builtin echo "envloom: error the loader gave no answer (status $_el_status). Run `envloom reload` to try again" >&2
    return 1
end

# An upgrade may have moved the program.
function __envloom_locate_launcher
    test -x $__envloom_launcher; and return
    set -l found (builtin path filter -x $PATH/envloom $__envloom_path/envloom)
    set -q found[1]; and set __envloom_launcher $found[1]; and return
    builtin echo "envloom: error $__envloom_launcher is gone. Install envloom again, or start a new shell" >&2
    set -g __envloom_unanswered 1
    return 127
end

# `off` and `on` have to change this shell itself.
function envloom
    switch "$argv"
        case off
            set -gx ENVLOOM_OFF 1
        case on
            set -eg ENVLOOM_OFF
            return 0
        case '*'
            test $__envloom_mode = failed; and set __envloom_mode idle
            __envloom_locate_launcher; or return
            if string match -qr -- '^(doctor$|setup$|-)' "$argv[1]"
                set -fx __ENVLOOM_HOOKED fish
                set -fx __ENVLOOM_BESIDE "$__envloom_beside"
            end
            $__envloom_launcher $argv
    end
end
