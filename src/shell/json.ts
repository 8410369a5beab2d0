import type { Target } from "./target.ts";

export const target: Target = {
  refuses: () => undefined,
  render: (changes) =>
    `${JSON.stringify(Object.fromEntries([...changes].map(([name, value]) => [name, value ?? null])), null, 2)}\n`,
};
