/** The files in `bash/` that make up the stdlib. */
export const TOPICS = ["basics", "paths", "files", "dumps", "layouts", "python", "use", "nix", "extras"];

/** The shell options that every `.envrc` can count on. */
export const SHELL_OPTIONS = "builtin shopt -s extglob gnu_errfmt nullglob";
