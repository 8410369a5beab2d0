#!/bin/bash
# Shows the main job on examples/first-envrc, with the real hook, in a home that is removed afterwards.
# An argument names the folder of another envloom to show.
# shellcheck disable=SC2016 # The lines are shown as typed, then evaluated.

root=$(cd "$(dirname "$0")/.." && pwd)
home=$(mktemp -d) && home=$(cd "$home" && pwd -P) || exit
trap 'rm -rf "$home"' EXIT
cp -R "$root/examples/first-envrc" "$home/project"

type_lines() {
  local line
  for line in "$@"; do
    printf '$ %s\n' "$line"
    eval "$line" || exit
    eval "$PROMPT_COMMAND"
  done
}

cd "$home" || exit
env -i HOME="$home" PATH="${1:-$root/bin}:$PATH" bash --norc -c "$(declare -f type_lines)"'; type_lines "$@"' demo \
  'eval "$(envloom hook bash)"' \
  'cd project' \
  'cat .envrc' \
  'envloom allow' \
  'greet' \
  'cd ..' \
  'echo "${GREETING-unset}"' 2>&1
