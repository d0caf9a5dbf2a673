import type { GridRow, Layout } from "./layout.js";

const IMPORT_ID = /^\{\s*["']ImportId["']\s*:/;
/** The name and the caption of a column that Qualtrics adds, now or in its older exports. */
const OWN_COLUMN =
  /^(?:StartDate\nStart Date|ResponseId\nResponse ID|RecordedDate\nRecorded Date|V1\nResponseID)$/i;
const MOST_TITLES = 10;

function texts(row: GridRow | undefined): string[] {
  return Array.from(row?.cells ?? [], (cell) => (typeof cell === "string" ? cell.trim() : ""));
}

function holdsImportIds(row: GridRow | undefined): boolean {
  const filled = texts(row).filter(Boolean);
  return filled.filter((text) => IMPORT_ID.test(text)).length > filled.length / 2;
}

/** Whether the row after `at` holds the questions for the names at `at`. */
function questionsFollow(rows: GridRow[], at: number): boolean {
  if (holdsImportIds(rows[at + 2])) return true;
  const [names, below] = [texts(rows[at]), texts(rows[at + 1])];
  if (names.some((name, column) => OWN_COLUMN.test(`${name}\n${below[column]}`))) return true;
  if (rows[at + 1].cells.some((cell) => /^-?[\d.,]+$/.test(String(cell)))) return false;
  const asked = below.filter((_, column) => /^Q\d/.test(names[column] ?? ""));
  return asked.filter((text) => /\s.*\?/.test(text.slice(0, 1000))).length > asked.length / 2;
}

/** Qualtrics writes the questions below the names, and often a row of its own ids below those. */
export function surveyLayout(rows: GridRow[]): Layout | undefined {
  for (let at = 0; at < Math.min(rows.length - 1, MOST_TITLES); at++) {
    const header = [rows[at]];
    if (holdsImportIds(rows[at + 1])) return { header, end: rows[at + 1].line };
    if (!questionsFollow(rows, at)) continue;
    const last = rows[at + (holdsImportIds(rows[at + 2]) ? 2 : 1)];
    return { header, labels: rows[at + 1], end: last.line };
  }
  return undefined;
}
