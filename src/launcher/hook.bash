# `envloom hook bash|zsh|fish` runs at every shell start, so it does without Node. The build has joined each hook's files.
# shellcheck disable=SC2154 # The launcher sets __envloom_dist and __envloom_self.

__envloom_print_hook() {
  local _el_text _el_path=$__envloom_self
  if [[ $1 == fish ]]; then
    _el_path=${_el_path//\\/\\\\}
    _el_path=${_el_path//\'/\\\'}
    printf "set -g __envloom_launcher '%s'\n" "$_el_path"
  else
    # With allexport on, every function and variable of the hook would be exported. Its last lines turn it back on.
    printf '__envloom_options=$-; builtin set +a; __envloom_launcher=%q\n' "$_el_path"
  fi
  LC_ALL=C IFS= read -r -d '' _el_text <"$__envloom_dist/hook.$1"
  printf '%s' "$_el_text"
}
