import Papa from "papaparse";
import { BnnwError } from "../error.js";
import type { RawTable } from "./assemble.js";
import { Grid } from "./grid.js";
import { cellKind } from "./header.js";
import { checkShape, limits } from "./limits.js";
import type { ReadOptions, TableSource } from "./types.js";
import { show } from "./wording.js";

const DELIMITERS = new Map([
  ["\t", "tabs"],
  [";", "semicolons"],
  ["|", "bars"],
  [",", "commas"],
]);
const SAMPLE_CHARACTERS = 1 << 18;

function sampleRows(text: string, delimiter: string): string[][] {
  const sample = text.slice(0, SAMPLE_CHARACTERS);
  const { data } = Papa.parse<string[]>(sample, { delimiter, newline: "\n", preview: 100 });
  return data.filter((cells) => cells.some((cell) => cell.trim() !== ""));
}

/** The delimiter that cuts most rows, a row of names among them, into equally many cells. */
function detectDelimiter(text: string): string {
  let best = { delimiter: ",", score: 0 };
  for (const delimiter of DELIMITERS.keys()) {
    const rows = sampleRows(text, delimiter);
    const tally = new Map<number, number>();
    for (const { length } of rows) if (length > 1) tally.set(length, (tally.get(length) ?? 0) + 1);
    const [width, agreeing] = [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
    const first = rows.find(({ length }) => length > 1 && Math.abs(length - width) <= 1);
    if (!first) continue;
    // Decimal commas also cut rows evenly, but leave no row of names.
    const named = first.slice(0, 50).every((cell) => cellKind(cell) !== "value");
    const score = agreeing / rows.length + (named && agreeing > rows.length / 4 ? 0.5 : 0);
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}

function countBetween(text: string, character: string, from: number, to: number): number {
  const part = text.slice(from, to);
  let found = 0;
  for (let at = part.indexOf(character); at >= 0; at = part.indexOf(character, at + 1)) found++;
  return found;
}

/** Calls `visit` with the bounds of each record, far faster than parsing could. */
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
    if (text[start] === "\n") {
      start++;
      continue;
    }
    let end = next("\n", start);
    while (quote < end) {
      const opens = quote === start || text[quote - 1] === delimiter || text[quote - 1] === '"';
      if (opens) quote = next('"', quote + 1);
      if (quote > end) end = next("\n", quote);
      quote = next('"', quote + 1);
    }
    visit(start, end);
    start = end + 1;
  }
}

/** Refuses a record so wide that merely splitting it would exhaust memory. */
function checkWidths(text: string, delimiter: string): void {
  scanRecords(text, delimiter, 0, (start, end) => {
    if (end - start < limits.columns) return;
    let cells = 1;
    let quoted = false;
    for (let at = start; at < end; at++) {
      if (
        text[at] === '"' &&
        (quoted || at === start || text[at - 1] === delimiter || text[at - 1] === '"')
      )
        quoted = !quoted;
      else if (text[at] === delimiter && !quoted) checkShape(1, ++cells);
    }
  });
}

function checkLength(text: string, delimiter: string, from: number, shape: Grid["shape"]): void {
  let { rows } = shape;
  scanRecords(text, delimiter, from, (start, end) => {
    let at = start;
    while (at < end && (text[at] === delimiter || text[at] === " " || text[at] === '"')) at++;
    if (at < end && text[start] !== "#") checkShape(++rows, shape.columns);
  });
}

export function readDelimited(input: string, options: ReadOptions, source: TableSource): RawTable {
  let text = input.includes("\r") ? input.replace(/\r\n?/g, "\n") : input;
  const hint = /^"?sep=([^\n"])"?[^\w\n]*\n/i.exec(text);
  // The line break stays, so that line numbers hold.
  if (hint) text = text.slice(hint[0].length - 1);
  const firstLine = Math.max(0, text.search(/[^\n]/));
  text = text.slice(firstLine);
  const delimiter = options.delimiter ?? hint?.[1] ?? detectDelimiter(text);
  source.delimiter = delimiter;
  source.notes.push(`Cells are separated by ${DELIMITERS.get(delimiter) ?? show(delimiter)}.`);
  if (sampleRows(text, delimiter).some((cells) => cells.some((cell) => /^ +"/.test(cell)))) {
    // The parser takes a quote after padding for part of the cell.
    const code = delimiter.charCodeAt(0).toString(16).padStart(4, "0");
    text = text.replace(new RegExp(`(^|\\u${code}) {1,200}"`, "gm"), '$1"');
  }
  checkWidths(text, delimiter);

  const grid = new Grid(options, source);
  const hasQuotes = text.includes('"');
  let line = firstLine + 1;
  let cursor = 0;
  let measured = false;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    fastMode: false,
    step: ({ data: cells, errors, meta }) => {
      if (errors.length > 0) {
        throw new BnnwError(
          "unreadable-file",
          `A quote that opens on line ${line} is not closed at the end of its cell. Close it, ` +
            "and double any quote inside a quoted cell.",
        );
      }
      grid.add({ line, cells });
      line += hasQuotes ? countBetween(text, "\n", cursor, meta.cursor) : 1;
      cursor = meta.cursor;
      if (grid.layout && !measured) {
        measured = true;
        checkLength(text, delimiter, cursor, grid.shape);
      }
    },
  });
  return grid.finish();
}
