import { execFileSync } from "node:child_process";
import type { Dialect } from "./dialects.ts";

const quoteTcsh = (text: string) => `'${text.replaceAll("'", "'\\''").replace(/[!\n]/g, "\\$&")}'`;

export const tcsh: Dialect = {
  name: "tcsh",
  program: "tcsh",
  start: (code) => ({
    files: { "~/.tcshrc": `unset edit\nset STEP=0 prompt='[ready:%$STEP:%?]'\n${code}\n` },
    args: ["-i"],
  }),
  hook: (launcher) => `eval "\`${quoteTcsh(launcher)} hook tcsh\`"`,
  step: (step, command) => `set STEP=${step}; ${command}`,
  quote: quoteTcsh,
  set: (name, value) => `setenv ${name} ${quoteTcsh(value)}`,
  unset: (name) => `unsetenv ${name}`,
  prependPath: (folder) => `setenv PATH ${quoteTcsh(folder)}:"$PATH"`,
  dumpEnv: (file) => `/usr/bin/env -0 >${quoteTcsh(file)}`,
};

const quoteElvish = (text: string) => `'${text.replaceAll("'", "''")}'`;

export const elvish: Dialect = {
  name: "elvish",
  program: "elvish",
  start: (code) => ({
    files: {
      // The prompt is computed in the background, so it is the last hook before it that says when all is ready.
      "~/.config/elvish/rc.elv": `var STEP STATUS = 0 0
set edit:prompt edit:rprompt = { } { }
set edit:after-command = [{|done| set STATUS = (if (eq $done[error] $nil) { put 0 } else { put 1 }) }]
${code}
set edit:before-readline = [$@edit:before-readline { echo '[ready:'$STEP':'$STATUS']' }]\n`,
    },
    args: ["-i"],
  }),
  hook: (launcher) => `eval (${quoteElvish(launcher)} hook elvish | slurp)`,
  // Pasted, because typed text is checked, and complained of, at each key.
  step: (step, command) => `\x1b[200~set STEP = ${step}; ${command}\x1b[201~`,
  quote: quoteElvish,
  set: (name, value) => `set-env ${name} ${quoteElvish(value)}`,
  unset: (name) => `unset-env ${name}`,
  prependPath: (folder) => `set paths = [${quoteElvish(folder)} $@paths]`,
  dumpEnv: (file) => `/usr/bin/env -0 >${quoteElvish(file)}`,
};

const quotePython = (text: string) => JSON.stringify(text);

export const xonsh: Dialect = {
  name: "xonsh",
  program: "xonsh",
  start: (code) => ({
    files: {
      "~/.xonshrc": `STEP = 0
$PROMPT = lambda: "[ready:%s:%s]" % (STEP, abs(([0] + list(__xonsh__.history.rtns))[-1] or 0))
$LAST_RETURN_CODE = 0
${code}\n`,
    },
    args: ["-i", "--shell-type=readline"],
  }),
  hook: (launcher) => `execx($(${quotePython(launcher)} hook xonsh))`,
  step: (step, command) => `STEP = ${step}; ${command}`,
  quote: quotePython,
  set: (name, value) => `$${name} = ${quotePython(value)}`,
  unset: (name) => `_ = \${...}.pop("${name}", None)`,
  prependPath: (folder) => `$PATH.insert(0, ${quotePython(folder)})`,
  dumpEnv: (file) => `/usr/bin/env -0 > ${quotePython(file)}`,
};

const quoteNu = (text: string) => `r##'${text}'##`;

export const nushell: Dialect = {
  name: "nushell",
  program: "nu",
  start: (code) => ({
    files: {
      "~/.config/nushell/config.nu": `$env.config.show_banner = false
$env.config.shell_integration = {osc2: false, osc7: false, osc8: false, osc133: false, osc633: false}
$env.STEP = "0"
$env.PROMPT_COMMAND = {|| $"[ready:($env.STEP):($env.LAST_EXIT_CODE | math abs)]" }
$env.PROMPT_COMMAND_RIGHT = ""
${code}\n`,
    },
    args: ["--interactive"],
    env: { TERM: "xterm" },
  }),
  hook: (launcher) => execFileSync(launcher, ["hook", "nushell"], { encoding: "utf8", env: {} }),
  step: (step, command) => `$env.STEP = "${step}"; ${command}`,
  quote: quoteNu,
  set: (name, value) => `$env.${name} = ${quoteNu(value)}`,
  unset: (name) => `hide-env --ignore-errors ${name}`,
  prependPath: (folder) => `$env.PATH = $env.PATH | prepend ${quoteNu(folder)}`,
  dumpEnv: (file) => `^/usr/bin/env -0 | save --force ${quoteNu(file)}`,
  enter: "\r",
  replies: [["\x1b[6n", "\x1b[1;1R"]],
};

/** The shells whose hooks call `export` at each prompt. */
export const OTHER_SHELLS = [tcsh, elvish, xonsh, nushell];
