# What envloom adds to direnv's stdlib.

use_envloom() {
  __envloom_ask +use-toml
}

use_mise() {
  __envloom_ask +use-toml
}

export_alias() {
  __envloom_ask alias "$@"
}

on_leave() {
  __envloom_ask on-leave "$@"
}

envloom_cache() {
  __envloom_ask cache "$@"
}
