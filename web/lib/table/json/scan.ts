import { BnnwError } from "../../error.js";
import { checkCellLength, checkShape, limits } from "../limits.js";
import { lineOf } from "../refusals.js";

/** Lists and objects in one value that is parsed whole. Each costs far more than a number. */
const MOST_CONTAINERS = 4 * limits.rows;
const DEEPEST = 100;

export function refuseJson(detail: string): never {
  throw new BnnwError(
    "unreadable-file",
    `The JSON ${detail}. It should be a list of rows such as [{"age": 41}, {"age": 37}].`,
  );
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let slashes = 0;
    while (text[end - slashes - 1] === "\\") slashes++;
    if (slashes % 2 === 0) return end;
  }
  return text.length;
}

/**
 * The start and end of each list or object that stands in the outer list, or on a line of its
 * own. Enforces the limits, so that nothing past them is ever parsed.
 */
export function scanJson(text: string): { bounds: number[]; inList: boolean } {
  const inList = /^\s*\[\s*[[{\]]/.test(text);
  const level = inList ? 1 : 0;
  const bounds: number[] = [];
  const commas: number[] = [];
  let cells = 0;
  let containers = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 44 && commas.length > 0) {
      // One more than the limit, since the first row may hold the names.
      checkShape(++commas[commas.length - 1], 1);
      if (++cells > limits.cells + limits.columns) checkShape(limits.rows, limits.columns);
    } else if (code === 91 || code === 123) {
      if (commas.length === level) checkShape(bounds.push(at) / 2 - 1, 1);
      if (commas.push(0) > DEEPEST || ++containers > MOST_CONTAINERS) {
        throw new BnnwError(
          "limit-exceeded",
          "The JSON nests too many lists and objects. Give each row as one flat object.",
        );
      }
    } else if (code === 93 || code === 125) {
      if (commas.pop() === undefined) refuseAt(text, at);
      if (commas.length === level) bounds.push(at + 1);
    } else if (commas.length <= level && code > 32) refuseAt(text, at);
    else if (code === 34) {
      const start = at;
      at = endOfString(text, at);
      checkCellLength(at - start - 1, () => `on line ${lineOf(text, start)}`);
    }
  }
  if (commas.length > 0) refuseJson("is cut short: a bracket or quote is never closed");
  return { bounds, inList };
}

function refuseAt(text: string, position: number): never {
  const line = lineOf(text, position);
  refuseJson(`is not valid at line ${line}, from character ${position + 1} of the file`);
}

/** Python writes NaN and Infinity bare, and a long id would lose its last digits as a number. */
const FRAGILE = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity|-?\d[\d.eE+-]*/g;

export function parsePart(text: string, start: number, end: number): unknown {
  let part = text.slice(start, end);
  try {
    if (/NaN|Infinity|[:[,\s]-?\d{16}/.test(part)) {
      part = part.replace(FRAGILE, (token) =>
        /^-?(?:NaN|Infinity|\d{16,})$/.test(token) ? `"${token}"` : token,
      );
    }
    return JSON.parse(part);
  } catch {
    refuseAt(text, start);
  }
}
