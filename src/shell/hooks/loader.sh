# shellcheck shell=bash disable=SC2154,SC2034 # Node's record sets the __envloom_ variables; see record.ts.
# Calling the program, for the hook and for the user.

# Runs the loader, and takes in its record if it gives one. It sets _el_answer last, so an answer that was cut short counts as none.
__envloom_ask() {
  local _el_status
  _el_answer='' _el_unload=()
  __envloom_shielded __envloom_capture "$1"
  if ((_el_status == 0)); then builtin eval "$_el_record"; fi
  [[ -z $_el_answer ]] || return 0
  ((_el_status != 127)) || return 1
  builtin printf "envloom: error the loader gave no answer (status %s). Run \`envloom reload\` to try again\n" "$_el_status" >&2
  return 1
}

__envloom_capture() {
  _el_record=$(
    # In a deleted folder bash complains as it starts, and Node cannot tell where it is.
    if [[ ! $PWD -ef . ]]; then
      __ENVLOOM_FOLDER=$(/bin/pwd -P 2>/dev/null) || __ENVLOOM_FOLDER=$PWD
      builtin export __ENVLOOM_FOLDER
      builtin cd / >/dev/null || exit
    fi
    __envloom_locate_launcher || exit
    __envloom_become_loader prompt 1 "$__envloom_shell" "$1" "$_el_beside${__envloom_coarse:+ coarse}"
  )
  _el_status=$?
}

# An upgrade may have moved the program.
__envloom_locate_launcher() {
  local _el_found
  [[ ! -x $__envloom_launcher ]] || return 0
  _el_found=$(PATH=$PATH:$__envloom_path __envloom_which envloom) && __envloom_launcher=$_el_found && return
  builtin printf 'envloom: error %s is gone. Install envloom again, or start a new shell\n' "$__envloom_launcher" >&2
  return 127
}

# `off` and `on` have to change this shell itself.
function envloom {
  case $#:${1-} in
    1:off) builtin export ENVLOOM_OFF=1 ;;
    1:on) builtin unset ENVLOOM_OFF ;;
    *)
      local _el_beside
      [[ ${__envloom_mode-} != failed ]] || __envloom_mode=idle
      __envloom_locate_launcher || return
      case ${1-} in
        doctor | setup | -*)
          __envloom_find_neighbours
          [[ -n ${__envloom_mode-} ]] || _el_beside+=' displaced'
          __ENVLOOM_HOOKED=$__envloom_shell __ENVLOOM_BESIDE=$_el_beside command "$__envloom_launcher" "$@"
          ;;
        *) command "$__envloom_launcher" "$@" ;;
      esac
      ;;
  esac
}

__envloom_path=${__envloom_path:-$PATH}
