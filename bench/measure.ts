export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 15);

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs the contestants in turn, round after round, so that a busy moment hits them alike. Round 0 warms up. */
export async function race<Name extends string>(
  contestants: Record<Name, (round: number) => Promise<number> | number>,
  rounds = ROUNDS,
): Promise<Record<Name, number>> {
  const samples = new Map(Object.keys(contestants).map((name) => [name, [] as number[]]));
  for (let round = 0; round <= rounds; round++) {
    for (const [name, values] of samples) values.push(await contestants[name](round));
  }
  return Object.fromEntries([...samples].map(([name, values]) => [name, median(values.slice(1))])) as Record<
    Name,
    number
  >;
}

export const figure = (value: number | undefined) =>
  value === undefined ? "" : value >= 100 ? value.toFixed(0) : value.toPrecision(value < 1 ? 2 : 3);

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

export function printHead(title: string, ...cells: string[]): void {
  console.log(`\n### ${title}\n`);
  printRow(...cells);
  printRow(...cells.map(() => "---"));
}
