// Passes over delimited text that are far faster than parsing it, so that limits are met early.
import { checkCellLength, checkLines, checkShape, limits } from "./limits.js";
import { lineOf } from "./refusals.js";

export function countBreaks(text: string, mark: "\n" | "\r"): number {
  let found = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) checkLines(++found);
  return found;
}

/** One call of `replace` holds every match at once, which can exhaust memory. */
export function changeInParts(text: string, change: (lines: string) => string): string {
  const parts: string[] = [];
  const lineEnd = /\r{1,2}\n|[\r\n]|$/g;
  for (let start = 0; start < text.length; start = lineEnd.lastIndex) {
    lineEnd.lastIndex = Math.min(start + 65_536, text.length);
    lineEnd.test(text);
    parts.push(change(text.slice(start, lineEnd.lastIndex)));
  }
  return parts.join("");
}

/** Ends every line with LF. A CR before it may stay, and is trimmed like any padding. */
export function withLineFeeds(text: string): string {
  const feeds = countBreaks(text, "\n");
  if (countBreaks(text, "\r") === 0 || !/\r[^\n]/.test(text)) return text;
  return changeInParts(text, (part) => part.split(feeds ? /\r{1,2}\n|\r/ : "\r").join("\n"));
}

/** Calls `visit` with the bounds of each record that is not empty. */
function scanRecords(
  text: string,
  delimiter: string,
  from: number,
  visit: (start: number, end: number) => void,
): void {
  const next = (character: string, at: number): number => {
    const found = text.indexOf(character, at);
    return found < 0 ? text.length : found;
  };
  let quote = next('"', from);
  for (let start = from; start < text.length; ) {
    let end = next("\n", start);
    while (quote < end) {
      if (opensQuote(text, delimiter, start, quote)) quote = next('"', quote + 1);
      if (quote > end) end = next("\n", quote);
      quote = next('"', quote + 1);
    }
    if (end > start) visit(start, end);
    start = end + 1;
  }
}

/** A quote in the middle of a cell is an ordinary character. */
function opensQuote(text: string, delimiter: string, start: number, at: number): boolean {
  return at === start || text[at - 1] === delimiter || text[at - 1] === '"';
}

/** Refuses a record so wide that merely splitting it would exhaust memory. */
export function checkWidths(text: string, delimiter: string, firstLine: number): void {
  scanRecords(text, delimiter, 0, (start, end) => {
    if (end - start < limits.columns) return;
    let cells = 1;
    let cellStart = start;
    let quoted = false;
    const where = (): string => `on line ${firstLine + lineOf(text, start)}`;
    for (let at = start; at < end; at++) {
      if (text[at] === '"' && (quoted || opensQuote(text, delimiter, start, at))) quoted = !quoted;
      else if (text[at] === delimiter && !quoted) {
        checkShape(1, ++cells);
        cellStart = at;
      }
      checkCellLength(at - cellStart, where);
    }
  });
}

/** Refuses a table that the records from `from` on would take past a limit. */
export function checkLength(
  text: string,
  delimiter: string,
  from: number,
  { rows, columns }: { rows: number; columns: number },
): void {
  const padding = `${delimiter} "\r`;
  let total = rows;
  scanRecords(text, delimiter, from, (start, end) => {
    let at = start;
    while (at < end && padding.includes(text[at])) at++;
    if (at < end && text[start] !== "#") checkShape(++total, columns);
  });
}
