import type { RawTable } from "../assemble.js";
import { Cursor } from "../binary/cursor.js";
import {
  type Clock,
  DAYS_1960_TO_1970,
  secondsFrom,
  tableOfVariables,
  type Variable,
} from "../binary/variables.js";
import { checkShape } from "../limits.js";
import { RawColumn } from "../raw-column.js";
import { findSheet, otherSheets } from "../sheets.js";
import type { ReadOptions, TableSource } from "../types.js";
import { show } from "../wording.js";
import { countRows, type Field, type Member, readMembers } from "./members.js";

const MOMENT_FORMAT =
  /^(?:DATETIME|DATEAMPM|MDYAMPM|NLDATM|[A-Z]{3}DFDT|JDATETIME|JNENGOT|DT(?:DATE|MONYY|WEEKV|WKDATX|YEAR|YYQC)|(?:[EB]|IS|ND)8601(?:D[NTXZ]|LX))/;
/** Whatever part of a date is shown, the value is the whole date. */
const DATE_FORMAT = new RegExp(
  `^(?:${[
    "DATE|WEEKDAT[EX]|WORDDAT[EX]|(?:[EB]|IS|ND)8601DA",
    "(?:DDMMYY|MMDDYY|X?YYMMDD|MMYY|YYMM|YYQ[RZ]?)[BCDNPS]?|MONYY|YYMON",
    "DAY|WEEKDAY|DOWNAME|(?:YY)?WEEK[UVW]|MONTH|MONNAME|QTRR?|YEAR",
    "JULIAN|JULDAY|PDJUL[GI]",
    // Other languages and calendars.
    "(?:NL|J)DATE[A-Z]*|[A-Z]{3}DF(?:D[DEN]|DWN|M[NY]|W[DK]X)|J?NENGO|MINGUO|H(?:EB)?DATE",
  ].join("|")})[\\d.]*$`,
);

/** A time of day or a duration stays seconds. */
function clockOf({ format }: Field): Clock | undefined {
  const name = format.toUpperCase();
  if (MOMENT_FORMAT.test(name)) return secondsFrom(DAYS_1960_TO_1970);
  return DATE_FORMAT.test(name) ? (days) => days - DAYS_1960_TO_1970 : undefined;
}

/** IBM's floating point: a sign, a power of 16 and a fraction, of which the end may be left off. */
function ibmNumber(bytes: Uint8Array, start: number, width: number): number {
  let [high, low] = [0, 0];
  for (let at = 1; at < 4; at++) high = high * 256 + (at < width ? bytes[start + at] : 0);
  for (let at = 4; at < 8; at++) low = low * 256 + (at < width ? bytes[start + at] : 0);
  const first = bytes[start];
  // A missing value is its ".", "_" or letter, and then zeros.
  if (high === 0 && low === 0) return (first & 127) === 0 || first === 64 ? 0 : Number.NaN;
  const size = (high * 2 ** 32 + low) * SCALES[first & 127];
  return first > 127 ? -size : size;
}

/** Built by multiplying, which is exact in every engine. */
const SCALES = [1 / Number(1n << 312n)];
while (SCALES.length < 128) SCALES.push(16 * SCALES[SCALES.length - 1]);

function readCells(
  file: Cursor,
  { data, rowWidth }: Member,
  field: Field,
  rows: number,
): Variable["cells"] {
  const { offset, width } = field;
  if (!field.isText) {
    return new Float64Array(rows).map((_, row) => ibmNumber(data, row * rowWidth + offset, width));
  }
  const raw = RawColumn.forStrings(rows);
  for (let row = 0, at = offset; row < rows; row++, at += rowWidth) {
    raw.set(row, file.decode(data.subarray(at, at + width)));
  }
  return raw;
}

export function readSas(bytes: Uint8Array, options: ReadOptions): RawTable {
  const file = new Cursor(bytes, "SAS transport file");
  file.little = false;
  file.encoding = options.encoding;
  const { version, members } = readMembers(file);
  const member =
    options.sheet === undefined ? members[0] : findSheet(members, options.sheet, "file");
  const rows = countRows(file, member);
  checkShape(rows, member.fields.length);
  const variables = member.fields.map((field): Variable => {
    const { name, label } = field;
    return { name, label, cells: readCells(file, member, field, rows), clock: clockOf(field) };
  });
  const notes = [
    `The file is SAS transport, version ${version}. Its codes ., ._ and .A to .Z are missing.`,
  ];
  const source: TableSource = { format: "sas", notes };
  if (members.length > 1) {
    source.sheets = members.map(({ name }) => name);
    source.sheet = member.name;
    notes.push(
      `The table is the data set ${show(member.name)}.${otherSheets(source.sheets, member.name)}`,
    );
  }
  return tableOfVariables(variables, rows, file, options, source);
}
