# shellcheck shell=bash disable=SC2154,SC2034 # Node's record sets the __envloom_ variables; see record.ts.
# Coming back to a project without Node. __envloom_replays holds a root, a signature and a record for each, newest first.

# True when a kept record applies here and all that it depends on is unchanged. It is then the current record.
__envloom_find_replay() {
  local _el_index _el_folder=.
  ((${#__envloom_replays[@]})) || return 1
  while :; do
    for ((_el_index = 0; _el_index < ${#__envloom_replays[@]}; _el_index += 3)); do
      [[ $_el_folder -ef ${__envloom_replays[_el_index]} ]] || continue
      [[ $_el_base == "${__envloom_replays[_el_index + 1]}" ]] || return 1
      builtin eval "${__envloom_replays[_el_index + 2]}"
      __envloom_replay_holds
      return
    done
    [[ ! $_el_folder -ef / && -d $_el_folder/.. ]] || return 1
    _el_folder=$_el_folder/..
  done
}

__envloom_replay_holds() {
  local _el_now
  if [[ -n $__envloom_expires ]]; then
    __envloom_now
    ((_el_now < __envloom_expires)) || return 1
  fi
  __envloom_variables_hold "${__envloom_inputs[@]}" &&
    builtin eval "$__envloom_replay_guard" && __envloom_files_hold &&
    builtin eval "$__envloom_guard" && __envloom_is_here && __envloom_files_hold
}

# Keeps the record that Node has just given, in place of any other for its root. Sixteen are kept.
__envloom_remember() {
  local _el_index _el_kept
  _el_kept=()
  builtin eval "$__envloom_guard"
  [[ -z $__envloom_replay_guard ]] || _el_kept=("$__envloom_root" "$_el_base" "$_el_record")
  for ((_el_index = 0; _el_index < ${#__envloom_replays[@]} && ${#_el_kept[@]} < 48; _el_index += 3)); do
    [[ ${__envloom_replays[_el_index]} == "$__envloom_root" ]] || _el_kept+=("${__envloom_replays[@]:$_el_index:3}")
  done
  __envloom_replays=("${_el_kept[@]}")
}
