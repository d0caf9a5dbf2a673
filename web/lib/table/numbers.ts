import { LONGEST_NUMBER } from "./raw-column.js";

export type DecimalMark = "." | ",";

const CURRENCY = /(?:US|CA|AU|NZ|HK|[ACR])?\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|%/u;
const INFINITE = /^[-+]?(?:inf|infinity|∞)$/i;

function digitsPattern(decimal: string, separator: string): RegExp {
  const threes = `[1-9]\\d{0,2}([${separator} '’])\\d{3}(?:\\1\\d{3})*`;
  const indian = `[1-9]\\d?(?:[${separator}]\\d\\d)+[${separator}]\\d{3}`;
  const plain = `(?:\\d+(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:e[-+]?\\d+)?`;
  const groups = decimal === "." ? `${threes}|${indian}` : threes;
  return new RegExp(`^(?:${plain}|(?:${groups})(?:[${decimal}]\\d+)?)$`, "i");
}

const DIGITS = { ".": digitsPattern(".", ","), ",": digitsPattern(",", ".") };

/** A number's digits and separators, apart from what was written around them. */
export interface WrittenNumber {
  digits: string;
  negative: boolean;
  /** A currency or percent sign, or "". */
  symbol: string;
}

export function splitNumber(text: string): WrittenNumber | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  if (INFINITE.test(text)) return { digits: "1e999", negative: text[0] === "-", symbol: "" };
  if (!/[\d０-９]/.test(text) || /[a-df-z]/.test(text)) return undefined;
  const plain = text
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[−–]/g, "-")
    .replace(/\s/g, " ");
  const symbol = CURRENCY.exec(plain)?.[0] ?? "";
  const signed = plain.replace(symbol, "").trim();
  // Ledgers write a negative amount in brackets, or with the minus last.
  const minus = /^\((.*)\)$|^-(.*)$|^(.*)-$/.exec(signed);
  const digits = (
    minus ? (minus[1] ?? minus[2] ?? minus[3] ?? "") : signed.replace(/^\+/, "")
  ).trim();
  if (!DIGITS["."].test(digits) && !DIGITS[","].test(digits)) return undefined;
  return { digits, negative: minus !== null, symbol };
}

/** NaN if the digits make no number with this decimal mark. */
export function numberValue(written: WrittenNumber | undefined, decimal: DecimalMark): number {
  if (!written || !DIGITS[decimal].test(written.digits)) return Number.NaN;
  const bare = written.digits.replace(decimal === "." ? /[, '’]/g : /[. '’]/g, "");
  const size = Number(bare.replace(",", "."));
  return written.negative ? 0 - size : size;
}

export function parseNumber(text: string, decimal: DecimalMark): number {
  return numberValue(splitNumber(text), decimal);
}
