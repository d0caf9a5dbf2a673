import { gzipSync } from "node:zlib";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test, vi } from "vitest";
import { readTable } from "../../../web/lib/table/read.js";
import { cellsOf, expectRefusal, fixture, notesOf, read } from "./support.js";

const day = (text) => Date.parse(text) / 864e5;
const essay = Array.from({ length: 70 }, (_, at) => `réponse ${at}`).join(" ");
const csv = fixture("twin.csv");
const shapeOf = (table) => [cellsOf(table), table.columns.map(({ type }) => type)];
const labelsOf = ({ columns }) => columns.map(({ label }) => label);

const codecs = ["none", "snappy", "gzip", "zstd", "brotli", "lz4"];
const twins = [
  ...["twin.sav", "twin-bytecode.sav", "twin.zsav"].map((name) => [name, "spss", /SPSS file/]),
  ...["twin-5.xpt", "twin-8.xpt"].map((name) => [name, "sas", /SAS transport file/]),
  ...codecs.map((codec) => [`twin-${codec}.parquet`, "parquet", /Parquet file/]),
  ["twin.xls", "xls", /\.xls workbook/],
];

describe.each(twins)("%s", (name, format, kind) => {
  const bytes = fixture(name);

  test("equals its CSV twin cell for cell, also from gzip and zip", async () => {
    const twin = shapeOf(await readTable(csv));
    for (const file of [bytes, gzipSync(bytes), zipSync({ table: bytes })]) {
      const table = await readTable(file);
      expect(shapeOf(table)).toEqual(twin);
      expect(table.source.format).toBe(format);
    }
  });

  test("is refused by name wherever it is cut", async () => {
    for (let end = bytes.length - 1; end > 30; end -= 7) {
      const outcome = await readTable(bytes.subarray(0, end)).catch((error) => error);
      expect(outcome, `${end} bytes`).toMatchObject({
        code: "unreadable-file",
        message: expect.stringMatching(`${kind.source} is damaged or cut short|no rows`),
      });
    }
  });
});

test.each(["twin.sav", "twin.zsav", "twin-5.xpt", "twin-8.xpt"])(
  "%s has its variable labels",
  async (name) => {
    const labels = labelsOf(await readTable(fixture(name)));
    expect(labels.slice(0, 4)).toEqual([
      "Bras de l'étude",
      "Age <b>at</b> entry",
      "Score",
      undefined,
    ]);
  },
);

test.each(["twin.sav", "twin-snappy.parquet", "twin-zstd.parquet"])(
  "%s keeps the order of its levels",
  async (name) =>
    expect((await readTable(fixture(name))).columns[0]).toMatchObject({
      levels: ["placebo", "légère", "forte"],
    }),
);

describe("SPSS", () => {
  test("long names and very long strings are whole", async () => {
    expect(await read(fixture("long.sav"))).toEqual({
      a_name_far_longer_than_eight: [essay, "x", `${"y".repeat(255)}z`],
      größe: [1, 2, 3],
    });
  });

  test("a file from PSPP has its code page, missing codes, labelled strings and weight", async () => {
    const table = await readTable(fixture("pspp-1250.sav"));
    expect(cellsOf(table)).toEqual({
      town: ["Łódź", "Gdańsk", null],
      sex: ["male", "female", null],
      income: [10.5, null, null],
      born: [1, -3654, day("2024-02-29")],
      wait: [90, 3600, 0],
      w: [1, 2, 0.5],
    });
    expect(table.columns[2].label).toBe("Dochód (zł)");
    expect(table.source.notes.join(" ")).toMatch(/missing in .*"income".*weights the cases by "w"/);
  });

  test("a big-endian file that does not count its cases is read to its end", async () => {
    const table = await readTable(fixture("big-endian.sav"));
    expect(cellsOf(table)).toEqual({ DOSE: [0.25, 2, null], SITE: ["a€", null, "xyz"] });
    expect(table.columns[0].label).toBe("Dosé");
  });

  test("labelled values can be numbers, and further ones missing", async () => {
    const { arm } = await read(fixture("twin.sav"), {
      types: { arm: "number" },
      missing: ["Forte"],
    });
    expect(arm).toEqual([null, 0, 1, null, 0, null]);
  });
});

describe("SAS transport", () => {
  test("version 8 has long names, labels and strings", async () => {
    const table = await readTable(fixture("long.xpt"));
    expect(cellsOf(table)).toEqual({
      a_name_far_longer_than_eight: [1.5, 2, 3],
      day: [-3653, 0, null],
      note: [essay, null, "x"],
    });
    expect(labelsOf(table)).toEqual([essay.slice(0, 100).trim(), "Day", undefined]);
  });

  test("padding makes no rows, short numbers are read, and lettered codes are missing", async () => {
    const whole = fixture("twin-5.xpt");
    const [names, rows] = ["NAMESTR", "OBS   "].map((kind) => whole.indexOf(`*${kind}`) - 19);
    const age = Buffer.from(whole.subarray(names + 220, names + 360));
    age.writeUInt16BE(3, 4);
    const padded = (bytes, length) =>
      Buffer.concat([bytes, Buffer.alloc(length - bytes.length, 32)]);
    const file = Buffer.concat([
      Buffer.from(whole.subarray(0, names + 80)).fill("1", names + 57, names + 58),
      padded(age, 160),
      whole.subarray(rows, rows + 80),
      padded(Buffer.from("411000c276a00000002e00004100005f0000", "hex"), 80),
    ]);
    expect(await read(file)).toEqual({ age: [1, -118.625, 0, null, null, null] });
  });

  test("the option sheet chooses among several data sets", async () => {
    const first = fixture("twin-5.xpt");
    const second = Buffer.from(first.subarray(240));
    second.write("OTHER   ", 168);
    second.write("Oslo", second.indexOf("Lyon"));
    const file = Buffer.concat([first, second]);
    expect(await read(file)).toEqual(await read(csv));
    expect(await notesOf(file)).toMatch(/"sheet" chooses another: "OTHER"/);
    expect((await read(file, { sheet: "other" })).town[5]).toBe("Oslo");
  });
});

test.each(["kinds.parquet", "kinds-spark.parquet"])(
  "%s has each of Parquet's types",
  async (name) => {
    const table = await readTable(fixture(name));
    const none = [null, null, null];
    expect(cellsOf(table)).toEqual({
      price: [0.3, null, -1234.56],
      single: [0.1, null, 1234.56],
      id: ["9007199254740993", "9007199254740992", null],
      count: [4e9, 0, null],
      done: [true, null, false],
      zoned: [1.5, null, -1],
      clock: [3630, null, 0],
      "home.rooms": [3, null, null],
      "home.town": ["Lyon", null, "Oslo"],
      tags: none,
      nothing: none,
    });
    expect(table.columns[9].problem?.message).toMatch(/"tags" has a list/);
  },
);

describe("old workbooks", () => {
  test.each(["libreoffice.xls", "excel-95.xls"])(
    "%s has its sheets, merges and formulas",
    async (name) => {
      const table = await readTable(fixture(name));
      expect(table.source).toMatchObject({ sheets: ["About", "Trial & more"], header: [3] });
      expect(cellsOf(table)).toMatchObject({
        visit: [day("2024-02-29"), 1.5, 10956, 10957],
        share: [0.25, 0.5, null, 1],
        twice: [0.5, 1, null, 2],
      });
      expect(cellsOf(table).treated.map(Number)).toEqual([1, 0, 1, 0]);
      expect(cellsOf(table).site.slice(2)).toEqual(["south", "east"]);
    },
  );

  test("text that spills over records, hundredths and dates from 1904 are read", async () => {
    const rows = Array.from({ length: 30 }, (_, at) => at + 1);
    expect(await read(fixture("xlwt.xls"))).toEqual({
      text: rows.map((row) => row + (row % 2 ? "é" : "ł").repeat(400)),
      cents: rows.map((row) => (row - 15) / 100),
      day: rows.map((row) => row - 1),
    });
  });
});

describe("archives", () => {
  const halves = [csv.subarray(0, 200), csv.subarray(200)].map((half) => gzipSync(half));

  test("a zip's clutter and documents are passed over", async () => {
    const other = strToU8("x");
    const zip = zipSync({
      "d/README.txt": other,
      "d/codebook.pdf": other,
      "__MACOSX/d/._a.csv": other,
      "d/a.csv.gz": gzipSync(csv),
    });
    expect(await read(zip)).toEqual(await read(csv));
    expect(await notesOf(zip)).toMatch(/"d\/a.csv.gz".*gzip/);
  });

  test("reading options reach the table inside", async () => {
    const zip = zipSync({ "book.xlsx": fixture("openpyxl.xlsx") }, { level: 0 });
    expect((await readTable(zip, { format: "xlsx", sheet: 2 })).source.sheet).toBe("Trial & more");
  });

  test("gzip files written end to end are one, also where the platform takes one at a time", async () => {
    const joined = Buffer.concat(halves);
    expect(await read(joined)).toEqual(await read(csv));
    const Real = DecompressionStream;
    const refusing = new TransformStream({
      transform: () => Promise.reject(new TypeError("junk")),
    });
    const streams = [refusing];
    const construct = () => streams.shift() ?? new Real("gzip");
    vi.stubGlobal("DecompressionStream", new Proxy(Real, { construct }));
    expect(await read(joined).finally(vi.unstubAllGlobals)).toEqual(await read(csv));
  });

  test.each([
    ["gzip", gzipSync(csv), /\(gzip\) file is damaged or cut short/],
    ["zip", zipSync({ "a.csv": csv }), /zip archive is damaged or cut short/],
  ])("a %s file is refused by name wherever it is cut", async (_, bytes, message) => {
    for (let end = bytes.length - 1; end > 3; end -= 3) {
      await expectRefusal(readTable(bytes.subarray(0, end)), "unreadable-file", message);
    }
  });

  const locked = Buffer.from(zipSync({ "a.csv": csv }));
  locked[locked.indexOf("PK\x01\x02") + 8] |= 1;
  test.each([
    ["two tables", zipSync({ "a.csv": csv, "b.csv": csv }), /several files: "a.csv", "b.csv"/],
    ["no table", zipSync({}), /no table/],
    ["a password", locked, /password/],
    ["layer upon layer", gzipSync(gzipSync(gzipSync(csv))), /many times over/],
    ["a tar file", gzipSync(Buffer.from(`${"a".padEnd(257, "\0")}ustar\0`)), /tar archive/],
    ["R's own format", gzipSync("X\n\0\0\0\x03"), /From R/],
    ["a sheet of Excel 4", gzipSync(Buffer.from("0904060000001000", "hex")), /before Excel 5/],
  ])("one with %s says so", (_, bytes, message) =>
    expectRefusal(readTable(bytes), "unreadable-file", message),
  );
});

test("text that begins as a signature does is still text", async () => {
  expect(await read(strToU8("PAR1\tPAR2\n1\t2\n"))).toEqual({ PAR1: [1], PAR2: [2] });
  expect(await read(strToU8("\téa\n0\t2\n"))).toEqual({ éa: [2] });
});
