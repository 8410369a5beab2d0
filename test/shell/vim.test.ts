import assert from "node:assert/strict";
import { test } from "node:test";
import { ENVLOOM, needs, program } from "../support/programs.ts";
import { Sandbox } from "../support/sandbox.ts";

/** Like direnv.vim, it runs what `export vim` prints whatever the exit status. */
const VIMRC = `
let g:seen = []
function Visit(folder)
  call chdir(a:folder)
  execute join(systemlist(shellescape($LAUNCHER) . ' export vim 2>/dev/null'), "\\n")
  call add(g:seen, [v:shell_error, getenv('A'), getenv('GONE'), getenv('DIRENV_DIR'), getenv('DIRENV_EXTRA_VIMRC')])
endfunction
call Visit('app')
call Visit('.')
call Visit('../blocked')
call Visit('..')
call writefile([json_encode(g:seen)], 'seen')
qall!
`;

test("Vim loads, keeps and unloads a project as direnv.vim asks, past a blocked file", needs("vim"), () => {
  const envrc = `export A=$'it\\'s "a"\\n| b'\nunset GONE\nuse vim`;
  const box = new Sandbox({ "app/.envrc": envrc, "app/.vimrc.local": "", vimrc: VIMRC }, { GONE: "1" }).allowAll();
  box.write({ "blocked/.envrc": "export A=blocked" });
  box.spawn(program("vim"), ["-u", "NONE", "-i", "NONE", "-N", "-es", "-S", "vimrc"], { env: { LAUNCHER: ENVLOOM } });
  const loaded = [0, 'it\'s "a"\n| b', null, `-${box.path("app")}`, box.path("app/.vimrc.local")];
  assert.deepEqual(JSON.parse(box.read("seen")), [
    loaded,
    loaded,
    [1, null, "1", `-${box.path("blocked")}`, null],
    [0, null, "1", null, null],
  ]);
});
