# `use`, and loading installed versions of languages.

use() {
  log_status using "$@"
  __envloom_dispatch use "$@"
}

# __envloom_find_release FOLDER PREFIX VERSION: sets the caller's __el_prefix to the best match.
__envloom_find_release() {
  local __el_version=$3
  [[ -d $1/$2$3 ]] || __el_version=$(semver_search "$1" "$2" "$3")
  __el_prefix=$1/$2$__el_version
  [[ $__el_version ]] || __envloom_fail "Unable to find version $3 in $1. Install it as $1/$2$3"
}

# __envloom_check_release PROGRAM: fails unless __el_prefix holds it.
__envloom_check_release() {
  [[ -x $__el_prefix/bin/$1 ]] || __envloom_fail "Unable to load $1: $__el_prefix/bin/$1 is not a program"
}

__envloom_load_node() {
  __envloom_check_release node || return
  load_prefix "$__el_prefix"
  log_status "Successfully loaded NodeJS $("$__el_prefix/bin/node" --version), from prefix ($__el_prefix)"
}

use_node() {
  local __el_wanted=${1-} __el_file __el_prefix
  [[ -d ${NODE_VERSIONS-} ]] || __envloom_fail "use node: set NODE_VERSIONS to the folder of your Node versions" || return
  for __el_file in .nvmrc .node-version; do
    [[ $__el_wanted ]] || __envloom_ask read-version "$__el_file"
  done
  [[ $__el_wanted ]] || __envloom_fail "use node needs a version, as its argument or in .nvmrc or .node-version" || return
  __envloom_find_release "$NODE_VERSIONS" "${NODE_VERSION_PREFIX-node-v}" "${__el_wanted#v}" || return
  __envloom_load_node
}

use_nodenv() {
  local __el_prefix
  __envloom_needs nodenv "use nodenv" || return
  __el_prefix=$(nodenv root)/versions/${1-}
  [[ ${1-} && -d $__el_prefix ]] || __envloom_fail "nodenv: version '${1-}' not installed. Run \`nodenv install ${1-}\`" || return
  __envloom_load_node || return
  layout_node
}

# Julia's own libraries must not hide the system's, so unlike load_prefix this leaves LD_LIBRARY_PATH alone.
use_julia() {
  local __el_prefix
  [[ ${1-} && -d ${JULIA_VERSIONS-} ]] ||
    __envloom_fail "use julia needs a version, and JULIA_VERSIONS set to the folder of your Julia versions" || return
  __envloom_find_release "$JULIA_VERSIONS" "${JULIA_VERSION_PREFIX-julia-}" "$1" || return
  __envloom_check_release julia || return
  PATH_add "$__el_prefix/bin"
  MANPATH_add "$__el_prefix/share/man"
  log_status "Successfully loaded $("$__el_prefix/bin/julia" --version), from prefix ($__el_prefix)"
}

use_rbenv() {
  __envloom_needs rbenv "use rbenv" && __envloom_eval_output rbenv init - bash
}

# rvm's script defines the real function.
rvm() {
  local __el_script=${rvm_scripts_path:-${rvm_path:-${HOME-}/.rvm}/scripts}/rvm
  [[ -f $__el_script ]] || __envloom_fail "rvm: $__el_script does not exist. Install rvm, or set rvm_path" || return
  builtin unset -f rvm
  # shellcheck source=/dev/null
  . "$__el_script"
  rvm "$@"
}

use_vim() {
  path_add DIRENV_EXTRA_VIMRC "${1:-.vimrc.local}"
}
