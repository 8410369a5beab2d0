# Messages, checks and strictness.

log_status() {
  __envloom_log status "$@"
}

log_error() {
  __envloom_log error "$@"
}

__envloom_log() {
  local __el_terminal=''
  if [[ -t 2 ]]; then
    __el_terminal=1
  elif [[ /dev/fd/2 -ef /dev/null ]]; then
    return 0
  fi
  __envloom_ask log "$__el_terminal" "${DIRENV_LOG_FORMAT-}" "$@"
}

# Reports an error and fails.
__envloom_fail() {
  log_error "$@"
  return 1
}

# __envloom_needs PROGRAM WHO
__envloom_needs() {
  has "$1" || __envloom_fail "$2: $1 is not on PATH. Install it first"
}

has() {
  __envloom_note program "${1-}" "${PATH-}"
  builtin type -- "${1-}" >/dev/null 2>&1
}

join_args() {
  builtin printf '%q ' "$@"
}

env_vars_required() {
  local __el_name __el_status=0
  for __el_name in "$@"; do
    [[ $__el_name != [A-Za-z_]* || $__el_name == *[!A-Za-z0-9_]* || -z ${!__el_name-} ]] || continue
    log_error "env var $__el_name is required but missing/empty"
    __el_status=1
  done
  return "$__el_status"
}

direnv_version() {
  __envloom_ask version "$@"
}

strict_env() {
  __envloom_strictly - "$@"
}

unstrict_env() {
  __envloom_strictly + "$@"
}

# __envloom_strictly SIGN [COMMAND...]: sets the options with that sign, for good or for one command.
__envloom_strictly() {
  local __el_sign=$1 __el_option __el_restore=() __el_status
  shift
  # errtrace lets the trap that names the failing line see into functions.
  for __el_option in errexit errtrace nounset pipefail; do
    if [[ -o $__el_option ]]; then __el_restore+=(-o "$__el_option"); else __el_restore+=(+o "$__el_option"); fi
    builtin set "${__el_sign}o" "$__el_option"
  done
  (($#)) || return 0
  "$@"
  __el_status=$?
  builtin set "${__el_restore[@]}"
  return "$__el_status"
}

on_git_branch() {
  local __el_is_pattern='' __el_folder __el_branch
  if [[ ${1-} == -r ]]; then
    __el_is_pattern=1
    shift
    [[ ${1-} ]] || __envloom_fail "on_git_branch: -r needs a pattern" || return
  fi
  __envloom_needs git on_git_branch || return
  __el_folder=$(git rev-parse --absolute-git-dir 2>/dev/null) || return 1
  [[ ${1-} ]] || return 0
  watch_file "$__el_folder/HEAD"
  __el_branch=$(git symbolic-ref --quiet HEAD) || return 1
  __el_branch=${__el_branch#refs/heads/}
  if [[ $__el_is_pattern ]]; then [[ $__el_branch =~ $1 ]]; else [[ $__el_branch == "$1" ]]; fi
}
