#!/usr/bin/env bash
# ShellCheck for sh and bash files; zsh and fish check their own syntax.
set -euo pipefail
cd "$(dirname "$0")/.."

each() {
  local pattern=$1
  shift
  find .ci/*.sh examples scripts src test -name .venv -prune -o -name "$pattern" -print0 | xargs -0 -r "$@"
}

shellcheck -x bin/envloom .ci/run
each '*.sh' shellcheck -x
each '*.bash' shellcheck -x --shell=bash
each '*.envrc' shellcheck --shell=bash
each '*.zsh' -n 1 zsh -n
each '*.fish' -n 1 fish --no-execute
