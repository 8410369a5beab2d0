import { Facts } from "../../analysis/facts.ts";

/** How the whole file uses a variable. */
export interface Usage {
  reads: number;
  /** Those up to and including a bare `export NAME`, if there is one. Later ones find it in the environment. */
  readsUntilExport: number | undefined;
  assignments: number;
  exported: boolean;
}

export function withFunctionBodies(tops: Facts[]): Facts[] {
  const all = [...tops];
  for (const { functions } of all) all.push(...functions.map(({ body }) => new Facts([body])));
  return all;
}

export function usageIn(all: Facts[]): (name: string) => Usage {
  const usages = new Map<string, Usage>();
  const usage = (name: string) =>
    usages.get(name) ??
    (usages.set(name, { reads: 0, readsUntilExport: undefined, assignments: 0, exported: false }).get(name) as Usage);
  for (const { reads, writes, calls } of all) {
    for (const { name } of reads) usage(name).reads++;
    for (const { name, value, exports } of writes) {
      usage(name)[value ? "assignments" : "reads"]++;
      if (exports && !value) usage(name).readsUntilExport ??= usage(name).reads;
      usage(name).exported ||= exports && value?.length !== 0;
    }
    for (const { name, args } of calls) {
      const first = args[0]?.map((piece) => (piece.kind === "text" ? piece.text : "")).join("");
      if (name === "path_add" && first) usage(first).assignments++;
    }
  }
  return usage;
}
