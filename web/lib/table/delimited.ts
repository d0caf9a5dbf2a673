import Papa from "papaparse";
import { BnnwError } from "../error.js";
import type { RawTable } from "./assemble.js";
import { Grid } from "./grid.js";
import { cellKind } from "./header.js";
import { changeInParts, checkLength, checkWidths, countBreaks, withLineFeeds } from "./lines.js";
import type { ReadOptions, TableSource } from "./types.js";
import { show } from "./wording.js";

const DELIMITERS = new Map([
  ["\t", "tabs"],
  [";", "semicolons"],
  ["|", "bars"],
  [",", "commas"],
]);
const MOST_TITLES = 1000;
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

export function readDelimited(input: string, options: ReadOptions, source: TableSource): RawTable {
  // Old Windows programs end a file with Ctrl-Z.
  let text = withLineFeeds(input.endsWith("\x1a") ? input.slice(0, -1) : input);
  const hint = /^"?sep=([^\r\n"])"?[^\w\n]*\n/i.exec(text);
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
    const padded = new RegExp(`(^|\\u${code}) {1,200}"`, "gm");
    checkLength(text, delimiter, 0, { rows: -MOST_TITLES, columns: 1 });
    text = changeInParts(text, (lines) => lines.replace(padded, '$1"'));
  }
  // It also allows padding after a quote only before a delimiter or line break.
  if (/"[^\S\n]+$/.test(text.slice(-200))) text += "\n";
  checkWidths(text, delimiter, firstLine);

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
      line += hasQuotes ? countBreaks(text.slice(cursor, meta.cursor), "\n") : 1;
      cursor = meta.cursor;
      if (grid.layout && !measured) {
        measured = true;
        checkLength(text, delimiter, cursor, grid.shape);
      }
    },
  });
  return grid.finish();
}
