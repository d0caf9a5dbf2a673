export function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

/** Φ(x) = 1/2 + φ(x)(x + x³/3 + x⁵/15 + ...), with an absolute error near 1e-15. */
export function normalCdf(x: number): number {
  if (Math.abs(x) > 8) return x > 0 ? 1 : 0;
  let sum = x;
  for (let term = x, odd = 3; Math.abs(term) > 1e-17 * Math.abs(sum); odd += 2) {
    term *= (x * x) / odd;
    sum += term;
  }
  return Math.min(1, Math.max(0, 0.5 + sum * normalDensity(x)));
}

/** E max(x − Z, 0) for a standard normal Z. */
export function normalShortfall(x: number): number {
  return x * normalCdf(x) + normalDensity(x);
}

/** Values past the last coefficient are left out. */
export function dot(coefficients: readonly number[], values: readonly number[]): number {
  return coefficients.reduce((sum, coefficient, j) => sum + coefficient * (values[j] ?? 0), 0);
}

/** Where an increasing function crosses zero, by false position with the Illinois step. */
export function findRoot(increasing: (x: number) => number, start: number): number {
  const probe = (x: number) => ({ x, value: increasing(x) });
  let low = probe(start - 1);
  let high = probe(start + 1);
  for (let step = 2; low.value > 0 && step < 1e9; step *= 2) low = probe(start - step);
  for (let step = 2; high.value < 0 && step < 1e9; step *= 2) high = probe(start + step);
  let lastSide = 0;
  let x = start;
  for (let round = 0; round < 200 && high.x - low.x > 1e-12; round++) {
    x = (low.x * high.value - high.x * low.value) / (high.value - low.value);
    const next = probe(x);
    if (Math.abs(next.value) < 1e-14) break;
    const side = Math.sign(next.value);
    if (side === lastSide) (side > 0 ? low : high).value /= 2;
    if (side > 0) high = next;
    else low = next;
    lastSide = side;
  }
  return x;
}
