import assert from "node:assert/strict";
import type { LoadOptions } from "../../src/loader/load.ts";
import { type Files, Sandbox } from "../support/sandbox.ts";

export type Project = string | Files;

/** An approved project; a string is its `.envrc`. */
export function project(files: Project, env: Record<string, string> = {}): Sandbox {
  return new Sandbox(typeof files === "string" ? { ".envrc": files } : files, env).allowAll();
}

/** Loads in this process. `said` is every message, with the project's folder as `<ROOT>`. */
export async function attempt(box: Sandbox, options: Partial<LoadOptions> = {}) {
  const { evaluation, failure } = await box.load(options);
  const plain = (text: string) => text.replaceAll(box.root, "<ROOT>").replaceAll(box.home, "<HOME>");
  return {
    box,
    evaluation,
    changes: box.changesIn(evaluation.env),
    said: plain(evaluation.messages.map(({ text }) => text).join("\n")),
    failure: failure && plain(failure.message),
    watched: evaluation.files.listed().map(({ path }) => plain(path)),
  };
}

export async function loaded(files: Project | Sandbox, env = {}, options: Partial<LoadOptions> = {}) {
  const result = await attempt(files instanceof Sandbox ? files : project(files, env), options);
  assert.equal(result.failure, undefined, result.said);
  return result;
}

/** A stand-in for a program, in `~/bin`, that notes its arguments in `~/calls` and then runs `body`. */
export function standIn(name: string, body = ""): Files {
  return { [`~/bin/${name}`]: `#!/bin/bash\necho "${name} $*" >>"$HOME/calls"\n${body}\n` };
}

export const WITH_STAND_INS = { PATH: "<HOME>/bin:<PATH>" };

export function callsIn(box: Sandbox): string[] {
  return box.read("~/calls").replaceAll(box.root, "<ROOT>").replaceAll(box.home, "<HOME>").trimEnd().split("\n");
}
