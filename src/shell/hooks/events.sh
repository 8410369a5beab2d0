# shellcheck shell=bash disable=SC2154 # Node's record sets the __envloom_ variables; see record.ts.
# The project's own hooks. __envloom_hooks holds an event, a folder and the code to run for each.

__envloom_fire() {
  local _el_index _el_root
  # In zsh, `(cd other && make)` loads that folder, but the user has not left this one.
  ((${ZSH_SUBSHELL:-0} == 0)) || return 0
  for ((_el_index = 0; _el_index < ${#__envloom_hooks[@]}; _el_index += 3)); do
    [[ ${__envloom_hooks[_el_index]} == "$1" ]] || continue
    _el_root=${__envloom_hooks[_el_index + 1]}
    case $1 in
      enter) __envloom_has_entered "$_el_root" && continue ;;
      leave) __envloom_is_within "$_el_root" && continue ;;
    esac
    __envloom_shielded __envloom_run "${__envloom_hooks[_el_index + 2]}"
  done
}

__envloom_note_entered() {
  local _el_index
  __envloom_entered=()
  for ((_el_index = 1; _el_index < ${#__envloom_hooks[@]}; _el_index += 3)); do
    __envloom_entered+=("${__envloom_hooks[_el_index]}")
  done
}

__envloom_has_entered() {
  local _el_entered
  for _el_entered in "${__envloom_entered[@]}"; do [[ $_el_entered == "$1" ]] && return 0; done
  return 1
}

__envloom_is_within() {
  local _el_folder=.
  until [[ $_el_folder -ef $1 ]]; do
    [[ ! $_el_folder -ef / && -d $_el_folder/.. ]] || return 1
    _el_folder=$_el_folder/..
  done
}
