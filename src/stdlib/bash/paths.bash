# Paths and lists of them. Nothing here starts a process or a subshell, but for `man -w`.

# __envloom_absolute PATH [BASE]: sets the caller's __el_path. Symlinks stay, and the path need not exist.
__envloom_absolute() {
  local __el_rest=$1 __el_part
  [[ $__el_rest == /* ]] || __el_rest=${2:-.}/$__el_rest
  [[ $__el_rest == /* ]] || __el_rest=$PWD/$__el_rest
  __el_rest=$__el_rest/
  __el_path=
  while [[ $__el_rest ]]; do
    __el_part=${__el_rest%%/*}
    __el_rest=${__el_rest#*/}
    case $__el_part in
      '' | .) ;;
      ..) __el_path=${__el_path%/*} ;;
      *) __el_path=$__el_path/$__el_part ;;
    esac
  done
  __el_path=${__el_path:-/}
}

expand_path() {
  local __el_path
  __envloom_absolute "${1-}" "${2-}"
  builtin printf '%s\n' "$__el_path"
}

# Each argument is taken relative to the one before it. Like the next two, it answers in REPLY.
realpath.absolute() {
  local __el_path=$PWD __el_step
  for __el_step in "$@"; do __envloom_absolute "$__el_step" "$__el_path"; done
  REPLY=$__el_path
}

realpath.basename() {
  REPLY=${1%"${1##*[!/]}"}
  REPLY=${REPLY##*/}
  REPLY=${REPLY:-/}
}

realpath.dirname() {
  REPLY=${1%"${1##*[!/]}"}
  REPLY=${REPLY%"${REPLY##*/}"}
  REPLY=${REPLY%"${REPLY##*[!/]}"}
  if [[ $1 == /* ]]; then REPLY=${REPLY:-/}; else REPLY=${REPLY:-.}; fi
}

# Sets the caller's __el_shown.
__envloom_abbreviate() {
  __el_shown=$1
  [[ -z ${HOME-} || $1/ != "$HOME"/* ]] || __el_shown=\~${1#"$HOME"}
}

user_rel_path() {
  local __el_shown=${1-}
  __envloom_abbreviate "${__el_shown#-}"
  [[ -z $__el_shown ]] || builtin printf '%s\n' "$__el_shown"
}

find_up() {
  local __el_found=''
  __envloom_ask find-up "${1-}" && builtin printf '%s\n' "$__el_found"
}

semver_search() {
  local __el_found=''
  __envloom_ask highest-version "${1-}" "${2-}" "${3-}"
  [[ -z $__el_found ]] || builtin printf '%s\n' "$__el_found"
}

path_add() {
  local __el_name=$1 __el_added='' __el_entry __el_path
  shift
  for __el_entry in "$@"; do
    __envloom_absolute "$__el_entry"
    __el_added=${__el_added:+$__el_added:}$__el_path
  done
  builtin export "$__el_name=$__el_added${__el_added:+${!__el_name:+:}}${!__el_name-}"
}

PATH_add() {
  path_add PATH "$@"
}

# A MANPATH that is set hides the system's pages, so those go into it first.
MANPATH_add() {
  if [[ -z ${MANPATH-} ]]; then
    __envloom_note unrepeatable "MANPATH is not set, so \`man -w\` is asked for it"
    MANPATH=$(command man -w 2>/dev/null) || MANPATH=
  fi
  local __el_path
  __envloom_absolute "${1-}"
  builtin export "MANPATH=$__el_path:$MANPATH"
}

path_rm() {
  local __el_name=$1 __el_rest=${!1:+${!1}:} __el_kept='' __el_entry __el_pattern
  shift
  while [[ $__el_rest ]]; do
    __el_entry=${__el_rest%%:*}
    __el_rest=${__el_rest#*:}
    for __el_pattern in "$@"; do
      # shellcheck disable=SC2053 # it is a pattern
      [[ $__el_entry != $__el_pattern ]] || continue 2
    done
    __el_kept=$__el_kept:$__el_entry
  done
  builtin export "$__el_name=${__el_kept#:}"
}

PATH_rm() {
  path_rm PATH "$@"
}

load_prefix() {
  local __el_path
  __envloom_absolute "${1-}"
  local __el_prefix=$__el_path
  MANPATH_add "$__el_prefix/man"
  MANPATH_add "$__el_prefix/share/man"
  PATH_add "$__el_prefix/bin"
  path_add CPATH "$__el_prefix/include"
  path_add LD_LIBRARY_PATH "$__el_prefix/lib"
  path_add LIBRARY_PATH "$__el_prefix/lib"
  path_add PKG_CONFIG_PATH "$__el_prefix/lib/pkgconfig"
}
