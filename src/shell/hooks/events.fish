# The project's own hooks. __envloom_hooks holds an event, a folder and the code to run for each.

function __envloom_fire --argument-names event
    set -l hooks $__envloom_hooks
    while set -q hooks[3]
        if test $hooks[1] = $event; and __envloom_is_due $event $hooks[2]
            __envloom_run $hooks[3]
        end
        set -e hooks[1..3]
    end
end

function __envloom_is_due --argument-names event root
    switch $event
        case enter
            not builtin contains -- $root $__envloom_entered
        case leave
            set -l pattern '^'(string escape --style=regex -- $root)'(/|$)'
            not string match -qr -- $pattern (builtin path resolve .)
        case '*'
            return 0
    end
end

function __envloom_note_entered
    set -g __envloom_entered
    set -l hooks $__envloom_hooks
    while set -q hooks[3]
        set -a __envloom_entered $hooks[2]
        set -e hooks[1..3]
    end
end
