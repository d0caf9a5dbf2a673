// What programs that write tables declare beside the cells, or leave undone.
import { gzipSync, strToU8, unzipSync, zipSync } from "fflate";
import { describe, expect, test, vi } from "vitest";
import { amountsFor } from "../../../web/lib/prepare/amounts.js";
import { readTable } from "../../../web/lib/table/read.js";
import { cellsOf, expectRefusal, fixture, notesOf, read, workbook } from "./support.js";

const sample = (name) => fixture(`misread/${name}`);
const twelve = (cell) => Array.from({ length: 12 }, (_, row) => cell(row));
const MARCH_15_2023 = Date.UTC(2023, 2, 15) / 86_400_000;
const problemsOf = async (file) =>
  (await readTable(file)).columns.flatMap(({ problem }) => problem?.message ?? []);

/** A copy in which the last such run of bytes is replaced. */
function patched(file, from, to) {
  const copy = Buffer.from(file);
  const at = copy.lastIndexOf(Buffer.from(from));
  expect(at).toBeGreaterThan(0);
  copy.set(Buffer.from(to), at);
  return copy;
}

describe("formulas", () => {
  const ASKS = { properties: '<calcPr fullCalcOnLoad="1"/>' };
  const storing = (results, settings) =>
    workbook(
      { Data: [["n", "x"], ...results.map((x, n) => [n, `<c><f>A1</f><v>${x}</v></c>`])] },
      settings,
    );

  test.each(["xlsx", "xls"])("that were never calculated are a problem in .%s", async (ending) =>
    expect(await problemsOf(sample(`uncalculated_formulas.${ending}`))).toEqual([
      expect.stringMatching(/row 1 .*"change" has a formula that was never calculated. Open/),
    ]),
  );

  test.each([
    ["a spreadsheet saved them", [0, 0, 0], {}],
    ["their writer gave results, the first of them 0", [0, 0, 4], ASKS],
    ["their writer gave results, the last of them 0", [4, 0, 0], ASKS],
  ])("keep their zeros if %s", async (_, results, settings) => {
    expect((await read(storing(results, settings))).x).toEqual(results);
    expect(await problemsOf(storing(results, settings))).toEqual([]);
  });

  test("in .xls may be empty beside one that has a result", async () => {
    const seven = new Uint8Array(Float64Array.of(7).buffer);
    const file = patched(sample("uncalculated_formulas.xls"), [3, 0, 0, 0, 0, 0, 255, 255], seven);
    expect((await read(file)).change).toEqual(twelve((row) => (row === 11 ? 7 : null)));
    expect(await problemsOf(file)).toEqual([]);
  });
});

test("the totals that a worksheet's table declares are left out, and no other row", async () => {
  const file = sample("polars_totals.xlsx");
  expect((await read(file)).score).toEqual(twelve((row) => 10.5 + row));
  expect(await notesOf(file)).toMatch(/totals: row 14/);
  expect(await problemsOf(file)).toEqual([]);
  const parts = unzipSync(file);
  const table = "xl/tables/table1.xml";
  parts[table] = patched(parts[table], 'totalsRowCount="1"', 'totalsRowCount="0"');
  expect((await readTable(zipSync(parts))).rowCount).toBe(13);
});

describe("dates", () => {
  const days = twelve((row) => MARCH_15_2023 + row);
  const shown = async (serial, id, code) => {
    const custom = code ? `<numFmts><numFmt numFmtId="${id}" formatCode='${code}'/></numFmts>` : "";
    const styles = `${custom}<cellXfs><xf/><xf numFmtId="${id}"/></cellXfs>`;
    const rows = [["n", "x"], ...[1, 2].map((n) => [n, `<c s="1"><v>${serial}</v></c>`])];
    return (await read(workbook({ Data: rows }, { styles }))).x[0];
  };

  test("in the built-in formats of East Asian and Thai Excel", async () => {
    const [, ...columns] = (await readTable(sample("builtin_date_formats.xlsx"))).columns;
    expect(columns).toHaveLength(6);
    for (const { type, values } of columns) expect([type, [...values]]).toEqual(["date", days]);
    // In Chinese the same ids show a time of day.
    for (const id of [34, 35, 52, 53, 55, 56, 75]) expect(await shown(0.25, id)).toBe(0.25);
  });

  test.each(['[$-411]ggge"年"m"月"', 'm"月"', "ว/ด/ปปปป", "bbbb"])("shown as %s", async (code) =>
    expect(await shown(45000, 164, code)).toBe(MARCH_15_2023),
  );

  test.each(["[h]:mm", "[mm]", "mm:ss", '0.0,,"m"', "General", "0.00E+00", "[Red]0"])(
    "are not seen in %s",
    async (code) => expect(await shown(45000, 164, code)).toBe(45000),
  );

  test.each(["WEEKU", "YYWEEKU", "JULDAY", "WEEKV", "QTRR", "FRADFWDX", "NENGO", "DATE"])(
    "in SAS's format %s",
    async (name) => {
      const as = (format) => readTable(patched(sample("week_format.xpt"), "WEEKU", format));
      const [dated, plain] = [
        (await as(name.padEnd(8))).columns[1],
        (await as("BEST ")).columns[1],
      ];
      expect([dated.type, plain.type]).toEqual(["date", "number"]);
      expect(dated.values).toEqual(plain.values.map((since1960) => since1960 - 3653));
    },
  );
});

describe("Parquet", () => {
  test("durations are days, from pandas, Arrow, polars and DuckDB", async () => {
    expect((await read(sample("durations.parquet"))).stay).toEqual(twelve((row) => row + 1));
    expect(await notesOf(sample("durations.parquet"))).toMatch(/Durations, held as days: "stay"/);
    const arrow = await read(fixture("declared-arrow.parquet"));
    for (const name of ["s", "ms", "us", "ns", "visit.stay"]) {
      expect(arrow[name]).toEqual([1, null, -1.5]);
    }
    expect((await read(fixture("declared-polars.parquet"))).stay).toEqual([1, null, -1.5]);
    const duck = fixture("declared-duckdb.parquet");
    expect((await read(duck)).stay).toEqual([1, null, 1.5]);
    expect(await problemsOf(duck)).toEqual([expect.stringMatching(/"term" has a duration in m/)]);
  });

  test("categories that are numbers are levels, unless amounts are asked for", async () => {
    const file = sample("integer_categories.parquet");
    const ward = (await readTable(file)).columns[1];
    expect(ward).toMatchObject({ type: "text", levels: ["101", "205", "330"] });
    expect((await read(file, { types: { ward: "number" } })).ward[1]).toBe(205);
    const [arrow] = (await readTable(fixture("declared-arrow.parquet"))).columns.slice(-1);
    expect(arrow).toMatchObject({ values: ["100", "9", "20"], levels: ["9", "20", "100"] });
    const [, grade] = (await readTable(fixture("declared-polars.parquet"))).columns;
    expect(grade).toMatchObject({ levels: ["low", "fair", "high"] });

    const many = Array.from({ length: 200 }, (_, row) => String(row));
    expect(amountsFor("other", { ...ward, values: many, levels: many })).toBeUndefined();
    expect(amountsFor("amount", ward)?.[1]).toBe(205);
  });

  test("DuckDB's unsigned numbers keep their highest bit", async () =>
    expect((await read(sample("duckdb_unsigned.parquet"))).code).toEqual(
      twelve((row) => 3e9 + 7 * row),
    ));

  test("a page that fails its checksum is refused, and read once it is mended", async () => {
    const file = sample("damaged_page.parquet");
    await expectRefusal(readTable(file), "unreadable-file", /a page fails its checksum/);
    const [wrong, right] = [27, 13.5].map((x) => new Uint8Array(Float64Array.of(x).buffer));
    expect((await read(patched(file, wrong, right))).score).toEqual(twelve((row) => 10.5 + row));
  });

  test("a repeated field with no list annotation spoils only its own column", async () => {
    const [id, phones, score] = (await readTable(fixture("declared-unannotated.parquet"))).columns;
    expect([...id.values, ...score.values]).toEqual([1, 2, 3, 0.5, Number.NaN, 2.5]);
    expect(phones.problem?.message).toMatch(/"phones.*list/);
  });

  test("a file that leaves its count of rows at 0 has those of its groups", async () => {
    // The count, and the start of the list of one group.
    const counting = (rows) => [0x16, 2 * rows, 0x19, 0x1c];
    const file = sample("durations.parquet");
    const withCount = (rows) => {
      const copy = Buffer.from(file);
      copy.set(counting(rows), copy.indexOf(Buffer.from(counting(12))));
      return copy;
    };
    expect(await read(withCount(0))).toEqual(await read(file));
    await expectRefusal(readTable(withCount(11)), "unreadable-file", /do not add up/);
  });
});

describe("JSON", () => {
  test("long ids stay apart however the file is indented", async () => {
    const ids = twelve((row) => String(1234567890123456700n + BigInt(row)));
    const text = sample("long_ids_columns.json").toString();
    for (const space of [" ", "\t", "\r\n  ", ""]) {
      expect((await read(text.replace(/\s+/g, space))).account).toEqual(ids);
    }
  });

  test("years name columns, whether they are the outer keys or the inner", async () => {
    const outer = sample("pandas_years_as_columns.json");
    const row = (at) => ({ 2019: 10.5 + at, 2020: 20.5 + at, 2021: 30.5 + at });
    const inner = JSON.stringify(Object.fromEntries(twelve((at) => [`town${at}`, row(at)])));
    for (const file of [outer, inner]) {
      const table = await readTable(file);
      expect(cellsOf(table)).toEqual(await read(JSON.stringify(twelve(row))));
      expect(table.source.notes.join(" ")).toMatch(/could name the columns instead/);
    }
    expect(await notesOf(sample("pandas_default_text_index.json"))).not.toMatch(/instead/);
  });
});

describe("archives", () => {
  const csv = (...rows) => strToU8(rows.map((row) => `${row}\n`).join(""));
  const table = csv("a,b", "1,2");

  test("a table is not passed over for its name", async () => {
    const both = /several files: "citations.csv", "variables.csv"/;
    await expectRefusal(readTable(sample("citations.zip")), "unreadable-file", both);
    for (const name of ["licenses.txt", "license.csv", "citation_counts.txt", "readme.xlsx"]) {
      const file = zipSync({ [name]: table, "codebook.csv": table });
      await expectRefusal(readTable(file), "unreadable-file", /several files/);
    }
    const documents = { LICENSE: table, "README_first.txt": table, "CITATION.cff": table };
    expect(await notesOf(zipSync({ "citations.csv": table, ...documents }))).toMatch(
      /table is "citations.csv".*Passed over as documents: "LICENSE"/,
    );
  });

  /** As in browsers and Node 22, nothing may follow a stream. */
  class Strict extends TransformStream {
    constructor() {
      const parts = [];
      super({
        transform: (part) => void parts.push(part),
        async flush(output) {
          const { crc32, inflateRawSync } = await import("node:zlib");
          const packed = Buffer.concat(parts);
          const { buffer, engine } = inflateRawSync(packed.subarray(10), { info: true });
          const trailer = Buffer.from(Uint32Array.of(crc32(buffer), buffer.length).buffer);
          if (!packed.subarray(10 + engine.bytesWritten).equals(trailer)) throw new TypeError();
          output.enqueue(buffer);
        },
      });
    }
  }

  test.each([DecompressionStream, Strict])("zeros may pad gzip: %#", async (platform) => {
    vi.stubGlobal("DecompressionStream", platform);
    try {
      expect((await read(sample("padded.csv.gz"))).score).toEqual(twelve((row) => 10.5 + row));
      const [start, more, empty] = [table, csv("3,4"), csv()].map((part) => gzipSync(part));
      for (const zeros of [0, 1, 2, 5, 512].map((length) => new Uint8Array(length))) {
        const file = Buffer.concat([start, zeros, more, zeros, empty, zeros]);
        expect((await read(file)).a).toEqual([1, 3]);
        const cut = Buffer.concat([start, zeros, more.subarray(0, -6), zeros]);
        await expectRefusal(readTable(cut), "unreadable-file", /does not unpack/);
      }
    } finally {
      vi.unstubAllGlobals();
    }
  });
});
