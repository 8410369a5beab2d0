# use envloom, for direnv itself.
# Written by `envloom direnv activate`. When envloom runs an .envrc it has a use_envloom of its own, which stays.
if ! declare -F __envloom_ask >/dev/null; then
  # Taken before the .envrc runs: a project must not choose where approvals and settings are looked for.
  __envloom_users_variables=(
    "HOME=${HOME-}" "XDG_CONFIG_HOME=${XDG_CONFIG_HOME-}" "XDG_DATA_HOME=${XDG_DATA_HOME-}"
    "DIRENV_CONFIG=${DIRENV_CONFIG-}"
  )
  __envloom_launcher=__ENVLOOM_LAUNCHER__
  [[ -x $__envloom_launcher ]] || __envloom_launcher=$(type -P envloom) || __envloom_launcher=envloom
  __envloom_is_used=

  use_envloom() {
    [[ -z $__envloom_is_used ]] || return 0
    __envloom_is_used=1
    local __envloom_folder __envloom_code __envloom_status=0
    # The folder of the .envrc that direnv loads, also in a file that it sources.
    __envloom_folder=$(builtin dirs -l -1 2>/dev/null) || __envloom_folder=$PWD
    __envloom_code=$("$__envloom_launcher" direnv-export -C "$__envloom_folder" "${__envloom_users_variables[@]}") ||
      __envloom_status=$?
    eval "$__envloom_code"
    return "$__envloom_status"
  }
fi
