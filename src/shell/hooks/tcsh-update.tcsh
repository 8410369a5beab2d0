# Ctrl-C must stop only the loader: tcsh would drop its answer, and delete a precmd that was interrupted.
# This is a file of its own because onintr works only in a script.
set __envloom_status=$status
onintr -
eval "`__envloom_export`"
onintr
set status=$__envloom_status
