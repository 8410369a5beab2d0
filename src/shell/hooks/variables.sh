# shellcheck shell=bash disable=SC2154,SC2034 # Node's record sets the __envloom_ variables; see record.ts.
# Putting a record's variables in, and taking them out.

__envloom_apply() {
  if ! __envloom_put_load; then
    __envloom_forget
    return 1
  fi
  __envloom_assign "${__envloom_books[@]}"
  builtin eval "$__envloom_alias"
  return 0
}

__envloom_undo() {
  local _el_index _el_value _el_name
  for ((_el_index = 0; _el_index < ${#__envloom_after[@]}; _el_index += 2)); do
    _el_name=${__envloom_after[_el_index]}
    __envloom_get "$_el_name"
    [[ $_el_value != "${__envloom_after[_el_index + 1]}" ]] || __envloom_put "$_el_name" "${__envloom_before[_el_index + 1]}"
  done
  for ((_el_index = 0; _el_index < ${#__envloom_books[@]}; _el_index += 2)); do
    builtin unset -v "${__envloom_books[_el_index]}"
  done
}

# Takes pairs of a name and "=value", or "" to unset.
__envloom_assign() {
  local _el_word _el_name=
  for _el_word in "$@"; do
    if [[ -z $_el_name ]]; then
      _el_name=$_el_word
    else
      __envloom_put "$_el_name" "$_el_word" ||
        builtin printf 'envloom: %s is not set: it is read-only or special in this shell\n' "$_el_name" >&2
      _el_name=
    fi
  done
}

# $3 holds an x if variable $1 is exported. One that is not, such as HISTFILE, comes back when the exported one goes.
__envloom_put_plain() {
  if [[ -n $2 ]]; then
    if [[ $3 != *x* ]] && __envloom_is_set "$1"; then builtin eval "__envloom_own_$1=\$$1"; fi
    builtin export "$1=${2:1}"
  else
    builtin unset -v "$1"
    __envloom_is_set "__envloom_own_$1" || return 0
    builtin eval "$1=\$__envloom_own_$1"
    builtin unset -v "__envloom_own_$1"
  fi
}
