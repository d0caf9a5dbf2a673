// Text that spells numbers, because its file declares strings or pads them with zeros.
import { limits } from "../table/limits.js";
import { parseNumber } from "../table/numbers.js";
import type { TextColumn } from "../table/types.js";

/** "amount" must be numbers, "dose" may be, and anything else is numbers only if it is measured. */
export type Use = "amount" | "dose" | "other";

/** With no more different values than this, levels describe any column well. */
const FEW_LEVELS = 20;

function isMeasured(spellings: string[], present: number): boolean {
  const [{ length: width }] = spellings;
  if (spellings.some((text) => /\D/.test(text))) {
    return spellings.length > Math.min(FEW_LEVELS, present / 2);
  }
  // Postal codes and the like have one width, as incomes have not.
  if (width > 2 && spellings.every(({ length }) => length === width)) return false;
  return spellings.length > Math.min(limits.levels, present / 2);
}

function isMeant(use: Use, spellings: string[], present: number): boolean {
  if (use === "amount") return true;
  if (present === 0 || spellings.some((text) => /^0\d/.test(text))) return false;
  return use === "dose" || isMeasured(spellings, present);
}

/** The numbers that a column spells, if they are what this use of it means. */
export function amountsFor(
  use: Use,
  { decimal, values, levels }: TextColumn,
): Float64Array | undefined {
  if (decimal !== "." && decimal !== ",") return undefined;
  // The file declares categories, however many there are.
  if (levels && use === "other") return undefined;
  const cells = values.filter((text) => text !== null);
  const spellings = [...new Set(cells)];
  if (!isMeant(use, spellings, cells.length)) return undefined;
  const numbers = new Map(spellings.map((text) => [text, parseNumber(text, decimal)]));
  // A caller may have changed the cells since they were read.
  if ([...numbers.values()].some(Number.isNaN)) return undefined;
  return Float64Array.from(values, (text) =>
    text === null ? Number.NaN : (numbers.get(text) as number),
  );
}
