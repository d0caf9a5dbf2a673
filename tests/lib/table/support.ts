import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { expect } from "vitest";
import { BnnwError } from "../../../web/lib/error.js";
import { readTable } from "../../../web/lib/table/read.js";

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

/** A table's columns as plain arrays by name, with null for whatever is missing. */
export const cellsOf = ({ columns }) =>
  Object.fromEntries(
    columns.map(({ name, values }) => [
      name,
      Array.from(values, (v) => (Number.isNaN(v) ? null : v)),
    ]),
  );

export const read = async (input, options = {}) => cellsOf(await readTable(input, options));

export const notesOf = async (input, options = {}) =>
  (await readTable(input, options)).source.notes.join(" ");

/** Fails unless `action` is refused with this code and a message that matches. */
export async function expectRefusal(action, code, message) {
  const error = await (async () => (typeof action === "function" ? action() : action))().then(
    () => "no refusal",
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(BnnwError);
  expect({ code: error.code, message: error.message }).toEqual({
    code,
    message: expect.stringMatching(message),
  });
}

function cellXml(cell) {
  if (cell === null) return "<c/>";
  if (typeof cell === "number") return `<c><v>${cell}</v></c>`;
  return cell.startsWith("<c") ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
}

export const rowsXml = (rows) =>
  rows.map((row) => `<row>${row.map(cellXml).join("")}</row>`).join("");

export const sheetXml = (rows, after = "") =>
  `<worksheet><sheetData>${rowsXml(rows)}</sheetData>${after}</worksheet>`;

/** An .xlsx file. Each sheet is rows of cells or its own XML; a cell may be its own XML too. */
export function workbook(sheets, { strings = "", styles = "", properties = "", level = 6 } = {}) {
  const names = Object.keys(sheets);
  const relation = (type, at) => `<Relationship Id="r${at}" Type="x/${type}" Target="${at}.xml"/>`;
  const entry = (name, at) =>
    `<sheet name="${name}" r:id="r${at}"${name.startsWith("hidden") ? ' state="hidden"' : ""}/>`;
  const parts = {
    "xl/workbook.xml": `<workbook>${properties}<sheets>${names.map(entry).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${[
      ...names.map((_, at) => relation("worksheet", at)),
      relation("sharedStrings", "strings"),
      relation("styles", "styles"),
    ].join("")}</Relationships>`,
    "xl/strings.xml": `<sst>${strings}</sst>`,
    "xl/styles.xml": `<styleSheet>${styles}</styleSheet>`,
  };
  Object.values(sheets).forEach((sheet, at) => {
    parts[`xl/${at}.xml`] = typeof sheet === "string" ? sheet : sheetXml(sheet);
  });
  const files = Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)]);
  return zipSync(Object.fromEntries(files), { level, mtime: new Date(2024, 0, 1) });
}

/** Settings for a property test. BNNW_FUZZ=5 runs it five times as long, from another seed. */
export function runs(count) {
  const scale = Number(process.env.BNNW_FUZZ ?? 1);
  return { seed: scale, numRuns: count * scale };
}
