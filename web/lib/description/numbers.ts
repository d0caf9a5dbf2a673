import { grouped } from "../table/wording.js";

const MISSING = "–";

const withMinus = (text: string): string => text.replaceAll("-", "−");

/** With commas between thousands. Not `toLocaleString`, whose first call takes 20 ms. A zero has no sign. */
export function fixed(value: number, decimals = 0): string {
  const digits = Math.abs(value).toFixed(decimals);
  const sign = value < 0 && Number(digits) > 0 ? "-" : "";
  return sign + digits.replace(/^\d+/, (whole) => grouped(Number(whole)));
}

/** The decimals that show `digits` significant digits of `value`, and no fewer than its units. */
function decimalsFor(value: number, digits: number): number {
  return value === 0 ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value))));
}

/**
 * Three significant digits. Given `precision` (a standard error, say), as many decimals as show
 * two digits of that instead, so that an estimate and its limits are rounded alike.
 */
export function formatNumber(value: number | null, precision?: number | null): string {
  if (value === null || !Number.isFinite(value)) return MISSING;
  const decimals = precision ? decimalsFor(precision, 2) : decimalsFor(value, 3);
  if (decimals > 8 || Math.abs(value) >= 1e15) {
    return withMinus(String(Number(value.toPrecision(6)).toExponential()));
  }
  return withMinus(fixed(value, decimals));
}

export function formatInterval(
  lower: number | null,
  upper: number | null,
  precision?: number | null,
): string {
  if (lower === null && upper === null) return MISSING;
  if (lower === null) return `${formatNumber(upper, precision)} or less`;
  if (upper === null) return `${formatNumber(lower, precision)} or more`;
  const shared = precision || (upper - lower) / 4;
  return `${formatNumber(lower, shared)} to ${formatNumber(upper, shared)}`;
}

export function formatCount(count: number): string {
  return fixed(Math.round(count));
}

/** A share from 0 to 1 as a percentage, with at most `decimals` decimals. */
export function formatPercent(share: number, decimals = 0): string {
  return `${withMinus(String(Number((100 * share).toFixed(decimals))))}%`;
}
