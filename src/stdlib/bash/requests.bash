# What needs TypeScript is asked of Node, which replies with code. That code may set the locals of the asking function.
# `eval` and `.` go without `builtin` everywhere: with it, `set -e` ends the shell even when the caller tests the status.

# __envloom_ask NAME ARGUMENT...: a name that starts with + sends the exported variables along.
__envloom_ask() {
  # A script that is debugged with `set -x` is spared the conversation.
  { local __el_reply='' __el_flags=$- && builtin set +x; } 2>/dev/null
  __envloom_exchange "$@"
  builtin export -n __el_reply
  [[ $__el_flags != *x* ]] || builtin set -x
  eval -- "$__el_reply"
}

__envloom_send() {
  local __el_watches=${DIRENV_WATCHES-}
  [[ $__el_watches != "${__envloom_watches-}" ]] || __el_watches=
  builtin printf '%s\0' "$#" "${PWD-}" "$__el_watches" "$@"
  [[ $1 != +* ]] || builtin export -p
  builtin printf '\0'
}

# A request that only tells what a replay would depend on.
__envloom_note() {
  [[ -z ${__envloom_wants_replay-} ]] || __envloom_ask "$@"
}

# Runs a standard tool, whatever the script has made of PATH.
__envloom_system() {
  PATH=/usr/bin:/bin:${__envloom_first_path-${PATH-}} command "$@"
}
