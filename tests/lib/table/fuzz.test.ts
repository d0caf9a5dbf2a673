import fc from "fast-check";
import { strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { BnnwError } from "../../../web/lib/error.js";
import { readTable } from "../../../web/lib/table/read.js";
import { fixture, read, runs, workbook } from "./support.js";

const csv = 'Title\n\nid;arm;x;day\n1;"a;b";1,5;2024-01-31\n2;No;NA;3 Feb 2024\n3;c;1.200,5 €;\n';
const files = {
  text: strToU8(csv),
  "UTF-16 text": Buffer.from(`\ufeff${csv}`, "utf16le"),
  "JSON rows": strToU8('[{"a":1,"b":{"c":"x"}},\n{"a":NaN,"b":{"c":[2]}}]'),
  "JSON columns": strToU8('{"columns":["a","b"],"data":[[1,"x"],[null,true]]}'),
  "a workbook": fixture("openpyxl.xlsx"),
  "Stata 114": fixture("114-big.dta"),
  "Stata 117": fixture("117-little.dta"),
  "Stata 119": fixture("119-little.dta"),
  "Stata 110": fixture("misread/r_foreign_110.dta"),
  "lined-up text": strToU8('a  b  "c d"\n"1" 0 3.5 "x \\"y\\""\n"2" 1 4,5 z\nSD 1 2 3\n'),
  "labelled JSON": strToU8('{"a":{"p":1,"q":2},"b":{"p":"x","q":null}}'),
  SPSS: fixture("twin.sav"),
  "SPSS from PSPP": fixture("pspp-1250.sav"),
  "SPSS with very long strings": fixture("long.sav"),
  "SPSS in zlib blocks": fixture("twin.zsav"),
  "SAS transport 5": fixture("twin-5.xpt"),
  "SAS transport 8": fixture("long.xpt"),
  "Excel 97": fixture("libreoffice.xls"),
  "Excel 95": fixture("excel-95.xls"),
  Parquet: fixture("kinds.parquet"),
  "Parquet with Arrow's types": fixture("declared-polars.parquet"),
  "Parquet from DuckDB": fixture("misread/duckdb_unsigned.parquet"),
  gzip: fixture("misread/table.csv.gz"),
  zip: fixture("misread/table.zip"),
};

const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 255, ...strToU8('",;\n<>/[]{}19')));
const edit = fc.tuple(fc.constantFrom("set", "set", "set", "insert", "drop"), fc.nat(1e6), byte);
const edits = fc.array(fc.noBias(edit), { minLength: 1, maxLength: 4 });

function corrupt(bytes, changes) {
  const copy = [...bytes];
  for (const [kind, at, value] of changes) {
    copy.splice(at % copy.length, kind === "insert" ? 0 : 1, ...(kind === "drop" ? [] : [value]));
  }
  return Uint8Array.from(copy);
}

async function expectSoundTableOrRefusal(input, options = {}) {
  const table = await readTable(input, options).catch((error) => {
    if (!(error instanceof BnnwError)) throw error;
  });
  if (!table) return;
  expect(table.rowCount).toBeGreaterThan(0);
  expect(new Set(table.columns.map(({ name }) => name)).size).toBe(table.columns.length);
  for (const { values, missing } of table.columns) {
    expect(values).toHaveLength(table.rowCount);
    expect([...values].filter((value) => value === null || Number.isNaN(value))).toHaveLength(
      missing,
    );
  }
}

test.each(Object.keys(files))("%s, cut or corrupted, gives a table or a refusal", async (name) => {
  const bytes = files[name];
  const before = await read(bytes);
  const step = Math.ceil(bytes.length / 200);
  for (let end = 0; end < bytes.length; end += step) {
    await expectSoundTableOrRefusal(bytes.subarray(0, end));
  }
  const check = (changes) => expectSoundTableOrRefusal(corrupt(bytes, changes));
  await fc.assert(fc.asyncProperty(edits, check), runs(200));
  expect(await read(bytes)).toEqual(before);
});

test("a workbook that is corrupted inside its archive gives a table or a refusal", async () => {
  const parts = unzipSync(files["a workbook"]);
  const paths = Object.keys(parts).filter((path) => !/theme|docProps|Content/.test(path));
  const check = (path, changes) =>
    expectSoundTableOrRefusal(zipSync({ ...parts, [path]: corrupt(parts[path], changes) }));
  await fc.assert(fc.asyncProperty(fc.constantFrom(...paths), edits, check), runs(150));
});

test("any jumble of cells, under any options, gives a table or a refusal", async () => {
  const pieces = [...'\n\n\n,,,;\t"-#. ', "1", "1,234", "2.5", "x", "y", "NA", "yes", "1/2/2020"];
  const text = fc.array(fc.constantFrom(...pieces, "Total", "sep=", "1e999"), { size: "medium" });
  const options = fc.record(
    {
      header: fc.constantFrom(false, 1, 2, [1, 3], []),
      delimiter: fc.constantFrom(",", " ", "1", "."),
      format: fc.constantFrom(
        ...Array(6).fill("delimited"),
        "json",
        "stata",
        "xlsx",
        "xls",
        "spss",
        "sas",
        "parquet",
      ),
      missing: fc.constantFrom([1], ["x"]),
      types: fc.constantFrom({ x: "date" }, { x: "boolean" }, { x: "number" }, { x: "text" }),
    },
    { requiredKeys: [] },
  );
  const check = (parts, chosen) => expectSoundTableOrRefusal(strToU8(parts.join("")), chosen);
  await fc.assert(fc.asyncProperty(text, fc.oneof(fc.constant({}), options), check), runs(1500));
});

test("numbers come back to the bit from every format", async () => {
  const number = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer().map((whole) => whole / 1000),
  );
  const check = async (pairs) => {
    const rows = [["x", "y"], [0, 0], ...pairs.map((pair) => pair.map((value) => value + 0))];
    const expected = { x: rows.slice(1).map(([x]) => x), y: rows.slice(1).map(([, y]) => y) };
    const lines = (delimiter) => rows.map((row) => row.join(delimiter)).join("\n");
    expect(await read(lines(","))).toEqual(expected);
    expect(await read(lines(";").replaceAll(".", ","), { decimal: "," })).toEqual(expected);
    expect(await read(JSON.stringify(rows))).toEqual(expected);
    expect(await read(workbook({ Data: rows }))).toEqual(expected);
  };
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(number, number), { minLength: 1 }), check),
    runs(100),
  );
});
