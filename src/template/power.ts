// JavaScript's `**` is often wrong in the last digit, which a template prints. So powers are worked out in fixed point.
const BITS = 256n;
const ONE = 1n << BITS;

export function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Number.POSITIVE_INFINITY)) return 1;
  const rough = base ** exponent;
  if (!(Math.abs(rough) > 2 ** -1020 && Math.abs(rough) < 2 ** 1023) || exponent === 0 || base === -1) return rough;
  const [[baseDigits, baseShift], [exponentDigits, exponentShift]] = [decompose(base), decompose(exponent)];
  const ln2 = logarithm(2n * ONE);
  const lnBase = logarithm(baseDigits << (BITS - 52n)) + (baseShift + 52n) * ln2;
  const lnResult = ((exponent < 0 ? -lnBase : lnBase) * exponentDigits) << exponentShift;
  // Rounding off the uncertain half of the digits first makes an exact result exact again.
  const digits = (exponential(lnResult % ln2) + (1n << 127n)) >> 128n;
  return Math.sign(rough) * (Number(digits) / 2 ** 128) * twoToThe(lnResult / ln2);
}

function twoToThe(exponent: bigint): number {
  return exponent < 0 ? 1 / twoToThe(-exponent) : Number(1n << exponent);
}

/** The size of a float as an integer of 53 bits times a power of two. */
function decompose(value: number): [bigint, bigint] {
  let [size, shift] = [Math.abs(value), 0n];
  for (; size >= 2 ** 53; shift++) size /= 2;
  for (; size < 2 ** 52; shift--) size *= 2;
  return [BigInt(size), shift];
}

/** For a value from 1 to 2, by the series of 2 artanh((x - 1) / (x + 1)). */
function logarithm(value: bigint): bigint {
  const ratio = ((value - ONE) << BITS) / (value + ONE);
  const square = (ratio * ratio) >> BITS;
  let sum = 0n;
  for (let term = ratio, divisor = 1n; term > 0; divisor += 2n) {
    sum += term / divisor;
    term = (term * square) >> BITS;
  }
  return 2n * sum;
}

function exponential(value: bigint): bigint {
  let sum = 0n;
  for (let term = ONE, divisor = 1n; term !== 0n; divisor++) {
    sum += term;
    term = (term * value) / ONE / divisor;
  }
  return sum;
}
