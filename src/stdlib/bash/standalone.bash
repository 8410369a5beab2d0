# For `direnv stdlib`, evaluated by some other bash: no loader is running, so each request starts the program.

# shellcheck disable=SC2154 # the command that prints this file sets $direnv
__envloom_exchange() {
  __el_reply=$(__envloom_send "$@" | "$direnv" stdlib --answer) || __el_reply='return 1'
}
