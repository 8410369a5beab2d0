import { encodeGzenv } from "../env/gzenv.ts";
import type { Target } from "./target.ts";

/** The form of `direnv dump`, in which `null` unsets. */
export const target: Target = {
  refuses: () => undefined,
  render: (changes) => encodeGzenv(Object.fromEntries([...changes].map(([name, value]) => [name, value ?? null]))),
};
