# `envloom hook bash|zsh|fish` runs at every shell start, so it does without Node. The build has joined each hook's files.
# shellcheck disable=SC2154 # The launcher sets __envloom_dist and __envloom_self.

__envloom_print_hook() {
  local _el_text _el_path=$__envloom_self
  LC_ALL=C IFS= read -r -d '' _el_text <"$__envloom_dist/hook.$1"
  if [[ $1 == fish ]]; then
    _el_path=${_el_path//\\/\\\\}
    _el_path=${_el_path//\'/\\\'}
    printf "set -g __envloom_launcher '%s'\n%s" "$_el_path" "$_el_text"
  else
    # With allexport on, every function and variable of the hook would be exported.
    printf '__envloom_options=$-; builtin set +a; __envloom_launcher=%q\n%s' "$_el_path" "$_el_text"
    # shellcheck disable=SC2016
    printf '%s\n' '[[ $__envloom_options != *a* ]] || builtin set -a' 'builtin unset __envloom_options'
  fi
}
