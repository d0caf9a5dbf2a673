/** @param {readonly number[]} values */
export function mean(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** @param {readonly number[]} values */
export function standardDeviation(values) {
  const centre = mean(values);
  const squares = values.reduce((sum, value) => sum + (value - centre) ** 2, 0);
  return Math.sqrt(squares / (values.length - 1));
}

/** @param {readonly number[]} values */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return mean(sorted.slice((sorted.length - 1) >> 1, (sorted.length >> 1) + 1));
}

/** @typedef {{ value: number, error: number }} Figure A statistic and its Monte Carlo error. */

/**
 * Any statistic of independent samples, with its delete-one standard error.
 * @template Sample
 * @param {readonly Sample[]} samples
 * @param {(samples: readonly Sample[]) => number} statistic
 * @returns {Figure}
 */
export function jackknife(samples, statistic) {
  const count = samples.length;
  const without = samples.map((_, left) => statistic(samples.toSpliced(left, 1)));
  const error = (standardDeviation(without) * (count - 1)) / Math.sqrt(count);
  return { value: statistic(samples), error };
}
