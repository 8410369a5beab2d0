/** Orders versions that are numbers with dots between them. A missing number is zero; `1.0-rc1` comes before `1.0`. */
export function compareVersions(left: string, right: string): number {
  const [a = [], b = []] = [left, right].map((version) =>
    version
      .replace(/[^\d.].*/s, "")
      .split(".")
      .map(Number),
  );
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const difference = (a[index] ?? 0) - (b[index] ?? 0);
    if (difference !== 0) return difference;
  }
  return Number(/[^\d.]/.test(right)) - Number(/[^\d.]/.test(left));
}
