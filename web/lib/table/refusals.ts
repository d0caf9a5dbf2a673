import { BnnwError } from "../error.js";

export function damaged(kind: string, detail: string): BnnwError {
  return new BnnwError(
    "unreadable-file",
    `The ${kind} is damaged or cut short: ${detail}. Copy or save it again, or export it as CSV.`,
  );
}

/** Files that people mistake for a readable table, by how they start. */
const OTHER_FORMATS: [RegExp, string][] = [
  [
    /^\xd0\xcf.\xe0\xa1/,
    "an old .xls workbook, or one with a password. Save it as .xlsx without one, or as CSV",
  ],
  [/^\$FL[23]@/, "an SPSS file. Export it as CSV or Stata .dta"],
  [/^(?:\0{12}\xc2\xea\x81|HEADER RECORD\*{7})/, "a SAS file. Export it as CSV or Stata .dta"],
  [/^(?:PAR1[^ -~]|ARROW1\0)/, "a Parquet or Arrow file. Export it as CSV"],
  [
    /^(?:.\x8b[^ -~]|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf)/s,
    "compressed. Unpack it; from R, write it as CSV",
  ],
  [/^%PDF-/, "a PDF document. Export the table as CSV"],
  [/^SQLite format 3/, "an SQLite database. Export a table as CSV"],
  [
    /^(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|table)[\s>]/i,
    "a web page or XML. Open it in a spreadsheet and save it as .xlsx or CSV",
  ],
];

/** `start` holds the file's first bytes, one to a character. */
export function refuseOtherFormats(start: string): void {
  const found = OTHER_FORMATS.find(([pattern]) => pattern.test(start));
  if (found) throw new BnnwError("unreadable-file", `The file is ${found[1]}.`);
}

export function lineOf(text: string, position: number): number {
  let line = 1;
  for (let at = 0; at < position; at++) if (text.charCodeAt(at) === 10) line++;
  return line;
}

export function refuseBinary(text: string): void {
  const at = text.indexOf("\0");
  if (at < 0) return;
  throw new BnnwError(
    "unreadable-file",
    `The file is damaged, or is not a table: line ${lineOf(text, at)} has a zero byte. ` +
      'Save it as CSV in UTF-8, or set the option "encoding".',
  );
}
