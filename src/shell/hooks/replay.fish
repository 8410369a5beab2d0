# Coming back to a project without Node. The three lists hold a root, a signature and a record for each, newest first.

function __envloom_find_replay
    set -q __envloom_replay_roots[1]; or return 1
    set -l folder (builtin path resolve .)
    set -l index
    while not set index (builtin contains --index -- $folder $__envloom_replay_roots)
        test "$folder" = /; and return 1
        set folder (builtin path dirname -- $folder)
        string match -q '/*' -- $folder; or return 1
    end
    test "$__envloom_signature" = $__envloom_replay_signatures[$index]; or return 1
    __envloom_run $__envloom_replay_records[$index]
    test -z "$__envloom_expires"; or test (/bin/date +%s) -lt $__envloom_expires; or return 1
    __envloom_variables_hold $__envloom_inputs; or return 1
    __envloom_run $__envloom_replay_guard
    __envloom_files_hold; or return 1
    __envloom_run $__envloom_guard
    __envloom_is_here; and __envloom_files_hold
end

# Keeps the record that Node has just given, in place of any other for its root. Sixteen are kept.
function __envloom_remember
    set -l index (builtin contains --index -- $__envloom_root $__envloom_replay_roots; or builtin echo 16)
    for list in __envloom_replay_{roots,signatures,records}
        set -q $list"[$index]"; and set -e $list"[$index]"
    end
    test -n "$__envloom_replay_guard"; or return
    set -gp __envloom_replay_roots $__envloom_root
    set -gp __envloom_replay_signatures "$__envloom_signature"
    set -gp __envloom_replay_records $__envloom_record
end
