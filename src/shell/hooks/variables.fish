# Putting a record's variables in, and taking them out.

function __envloom_apply
    if __envloom_is_shadowed $__envloom_after
        __envloom_forget
        return 1
    end
    __envloom_assign $__envloom_after $__envloom_books
    __envloom_run $__envloom_alias
    return 0
end

# Whether the function that ran cd has one of these variables as its own. The load then waits for the prompt.
function __envloom_is_shadowed
    set -q __envloom_busy[1]; or return 1
    set -l IFS \n
    for _el_name in (set --names --local --export)
        builtin contains -- $_el_name $argv; and return 0
    end
    return 1
end

function __envloom_undo
    set -l IFS \n
    if __envloom_variables_hold $__envloom_after
        __envloom_assign $__envloom_before
    else
        set -l _el_index 1
        while set -q __envloom_after[$_el_index]
            set -l _el_pair $_el_index (builtin math $_el_index + 1)
            __envloom_holds $__envloom_after[$_el_pair]; and __envloom_assign $__envloom_before[$_el_pair]
            set _el_index (builtin math $_el_index + 2)
        end
    end
    for _el_name in (string match -r '^\w+$' -- $__envloom_books)
        set -eg $_el_name
    end
end

# Takes pairs of a name and "=value", or "" to unset. fish splits a variable such as PATH at its colons by itself.
# A variable that the shell had without exporting it comes back when the exported one goes.
function __envloom_assign
    set -l _el_name
    set -l _el_value
    for _el_word in $argv
        if not set -q _el_name[1]
            set _el_name $_el_word
            continue
        else if test -n "$_el_word"
            string match -qr '(?s)^=(?<_el_value>.*)' -- $_el_word
            set -qg $_el_name; and not set -qx $_el_name; and set -g __envloom_own_$_el_name $$_el_name
            # A global would hide later changes of a universal variable that has this value already.
            set -qU $_el_name; and set -eg $_el_name; and __envloom_holds $_el_name $_el_word
            or set -gx $_el_name "$_el_value"
        else
            set -eg $_el_name
            set -qUx $_el_name; and builtin echo "envloom: $_el_name stays set: it is universal, for every fish" >&2
            set -l _el_own __envloom_own_$_el_name
            set -q $_el_own; and set -gu $_el_name $$_el_own; and set -e $_el_own
        end
        set _el_name
    end
end
