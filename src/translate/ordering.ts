// The TOML is applied at one point, `use mise`. A statement can join it only by passing the bash between them.
import { Effects } from "./effects.ts";

export interface Mover {
  effects: Effects;
  /** `free` does not have to keep its place. */
  state: "moves" | "stays" | "free";
}

export interface Placement {
  /** The TOML is applied just before this statement. */
  point: number;
  /** The statements that cannot get there, each with the one in its way; -1 stands for what `around` describes. */
  blocked: Map<number, number>;
}

/** What happens at the point itself, before and after the new part of the TOML. */
export interface Around {
  before: Effects;
  after: Effects;
}

export function placeAt(point: number, movers: readonly Mover[], around: Around): Placement {
  const blocked = new Map<number, number>();
  const indexes = [...movers.keys()];
  const sides = [
    [indexes.slice(0, point).reverse(), around.before],
    [indexes.slice(point), around.after],
  ] as const;
  for (const [outward, atPoint] of sides) {
    const inTheWay = new Effects().add(atPoint);
    const stayers: number[] = [];
    for (const index of outward) {
      const { effects, state } = movers[index] as Mover;
      if (state === "free" || (state === "moves" && !effects.conflictsWith(inTheWay))) continue;
      if (state === "moves")
        blocked.set(index, stayers.find((other) => movers[other]?.effects.conflictsWith(effects)) ?? -1);
      inTheWay.add(effects);
      stayers.push(index);
    }
  }
  return { point, blocked };
}

/** The earliest of the points that the most statements can reach. */
export function bestPlacement(movers: readonly Mover[], around: Around): Placement {
  const points = [...movers.keys()].filter(
    (index) => index === 0 || (movers[index - 1]?.state !== "moves" && movers[index]?.state === "moves"),
  );
  const placements = points.map((point) => placeAt(point, movers, around));
  return placements.sort((a, b) => a.blocked.size - b.blocked.size)[0] ?? { point: 0, blocked: new Map() };
}
