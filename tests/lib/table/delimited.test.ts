import { describe, expect, test } from "vitest";
import { readTable } from "../../../web/lib/table/read.js";
import { expectRefusal, notesOf, read } from "./support.js";

const expected = {
  town: ["Zürich", "Lyon", "Zürich", "Cœuvres", "Lyon"],
  treated: [true, false, false, true, true],
  income: [1234.5, -20.25, null, 1200300.75, 7],
  age: [41, 37, 58, 23, 30],
};
const names = Object.keys(expected);
const rows = expected.age.map((_, row) => names.map((name) => expected[name][row]));

function write({ delimiter = ",", cell = (value, _name) => value, header = names } = {}) {
  const quote = (text) => (text.includes(delimiter) ? `"${text}"` : text);
  const body = rows.map((row) =>
    row.map((value, at) => (value === null ? "" : quote(String(cell(value, names[at]))))),
  );
  return `${[header, ...body].map((row) => row.join(delimiter)).join("\n")}\n`;
}

const income = (format, delimiter = ",") =>
  write({ delimiter, cell: (value, name) => (name === "income" ? format(value) : value) });
const truths = (yes, no) =>
  write({ cell: (value) => (value === true ? yes : value === false ? no : value) });
const clean = write();
const eachLine = (change) => clean.trimEnd().split("\n").map(change).join("\n");
const utf16 = (text) => Buffer.from(text, "utf16le");

const forms = {
  commas: clean,
  semicolons: write({ delimiter: ";" }),
  tabs: write({ delimiter: "\t" }),
  bars: write({ delimiter: "|" }),
  "decimal commas": income((value) => String(value).replace(".", ","), ";"),
  "quoted decimal commas": income((value) => String(value).replace(".", ",")),
  "thousands commas": income((value) => value.toLocaleString("en-US")),
  "thousands points": income((value) => value.toLocaleString("de-DE"), ";"),
  "thousands spaces": income((value) => value.toLocaleString("fr-FR"), ";"),
  "thousands apostrophes": income((value) => value.toLocaleString("de-CH")),
  lakhs: income((value) => value.toLocaleString("en-IN")),
  dollars: income((value) => value.toLocaleString("en-US", { style: "currency", currency: "USD" })),
  euros: income((value) => `${value.toLocaleString("de-DE")} €`, ";"),
  "ledger brackets": income((value) => (value < 0 ? `(${-value})` : value)),
  "percent signs": income((value) => `${value}%`),
  exponents: income((value) => value.toExponential().toUpperCase()),
  "UTF-8": Buffer.from(clean),
  "UTF-8 with a mark": Buffer.from(`\ufeff${clean}`),
  "UTF-16 with a mark": utf16(`\ufeff${clean}`),
  "UTF-16 without a mark": utf16(clean),
  "big-endian UTF-16": utf16(`\ufeff${clean}`).swap16(),
  "Windows-1252": Buffer.from(clean.replace("œ", "\x9c"), "latin1"),
  CRLF: clean.replaceAll("\n", "\r\n"),
  "bare CR": clean.replaceAll("\n", "\r"),
  "CRLF after quotes": eachLine((line) => `"${line.replaceAll(",", '","')}"\r`),
  "mixed line ends": clean.replace("\n", "\r").replace("\n", "\r\n").replace("37\n", "37\r\r\n"),
  "a closing Ctrl-Z": `${clean}\x1a`,
  "no last line break": clean.trimEnd(),
  titles: `Survey of 2024\nExported on 2024-05-01, by hand\n\n${clean}`,
  "a padded title": `Survey of 2024,,,\n,,,\n${clean}`,
  "a row of units": clean.replace("\n", "\n,,EUR,years\n"),
  "a row of dashes": clean.replace("\n", "\n,,-,-\n"),
  "a total and a footnote": `${clean}Total,,1201522,189\n\nSource: made up\n`,
  comments: `# made up\n${clean.replace("\nLyon", "\n# a remark\nLyon")}`,
  "two files joined": clean.replace("\nCœuvres", `\n${names}\nCœuvres`),
  "empty rows": eachLine((line) => `\n${line}\n,,,`),
  "empty columns": eachLine((line) => `,${line.replace(",", ",,")},,`),
  "an unnamed index": eachLine((line, at) => `${at ? at - 1 : ""},${line}`),
  "R's row names": eachLine((line, at) => (at ? `"${at}",${line}` : line)),
  "padded cells": eachLine((line) => ` ${line.replaceAll(",", " ,  ")}\u00a0`),
  "padded quotes": eachLine((line) => `"${line.replaceAll(",", '", "')}"`),
  "a sep= line": `sep=;\r\n${write({ delimiter: ";" })}`,
  "a sep= line with an unusual delimiter": `sep=~\n${write({ delimiter: "~" })}`,
  "TRUE and FALSE": truths("TRUE", "FALSE"),
  "Yes and NO": truths("Yes", "NO"),
  "y and n": truths("y", "n"),
  "a Blob": new Blob([clean]),
  "an ArrayBuffer": new TextEncoder().encode(clean).buffer,
};

test.each(Object.keys(forms))("a file with %s reads as the clean one", async (form) =>
  expect(await read(forms[form])).toEqual(expected),
);

test.each(["NA", "n/a", "NaN", "null", "NULL", ".", "#N/A", "#DIV/0!", "-", "None", "?", '""'])(
  "%s is missing",
  async (word) => expect(await read(clean.replace(",,", `,${word},`))).toEqual(expected),
);

test("levels that differ in case or padding take the commonest spelling", async () => {
  const text = "arm,y\nLow dose,1\n LOW  DOSE ,2\nLow dose,3\nnone,4\n";
  expect((await read(text)).arm).toEqual(["Low dose", "Low dose", "Low dose", "none"]);
  expect(await notesOf(text)).toMatch(/differ only in case/);
  expect((await read(text, { caseSensitive: true })).arm[1]).toBe("LOW DOSE");
});

test("the table says how it was read", async () => {
  const text = `Survey\n${forms.euros.replace(";;", ";n/a;")}`.replace("œ", "\x9c");
  const { source } = await readTable(Buffer.from(text.replaceAll("€", "\x80"), "latin1"));
  expect(source).toMatchObject({
    format: "delimited",
    delimiter: ";",
    encoding: "windows-1252",
    header: [2],
  });
  for (const fact of ["semicolons", "totals: line 1", "decimal mark", '"n/a"', '"€"']) {
    expect(source.notes.join(" ")).toContain(fact);
  }
});

test("repeated names are numbered, and names of JavaScript's own are ordinary", async () => {
  const { columns } = await readTable("a,a,__proto__,constructor\n1,2,3,4\n5,6,7,8\n");
  expect(columns.map(({ name }) => name)).toEqual(["a", "a (2)", "__proto__", "constructor"]);
});

test("ids too long for a number stay apart", async () => {
  const ids = ["12345678901234567890", "12345678901234567891"];
  expect((await read(`id,y\n${ids[0]},1\n${ids[1]},2\n`)).id).toEqual(ids);
});

test("one very large amount does not make a column text", async () => {
  expect((await read("gdp,y\n20000000000000000,1\n5,2\n")).gdp).toEqual([2e16, 5]);
});

test.each(["arm,pay,pay\n,before,after", "Title\n\narm,pay,pay\n,before,after"])(
  "names over two lines are joined: %j",
  async (header) => {
    const names = Object.keys(await read(`${header}\n${"1,2,3\n".repeat(5)}`));
    expect(names).toEqual(["arm", "pay before", "pay after"]);
  },
);

describe("a stray word", () => {
  const text = `Title\n${clean.replace("58", "about 60")}`;

  test("is reported with its row, and the column stays numbers", async () => {
    const age = (await readTable(text)).columns[3];
    expect(age.type).toBe("number");
    expect(age.problem?.message).toMatch(/"age".*row 3 \(line 5 of the file\).*"about 60"/);
  });

  test("is settled by either option that the message names", async () => {
    expect((await read(text, { missing: ["about 60"] })).age).toEqual([41, 37, null, 23, 30]);
    expect((await read(text, { types: { age: "text" } })).age[2]).toBe("about 60");
  });

  test("is counted past line breaks inside quotes", async () => {
    const { columns } = await readTable('note,x\n"a\nb",1\nc,2\nd,oops\ne,4\n');
    expect(columns[1].problem?.message).toContain("row 3 (line 5 of the file)");
  });
});

describe("what is ambiguous says why, and an option settles it", () => {
  test("1.234 beside semicolons", async () => {
    const text = "a;b\n1.234;1\n2.567;2\n";
    await expectRefusal(readTable(text), "ambiguous-file", /"1.234".*1.234 or 1234.*"decimal"/);
    expect((await read(text, { decimal: "," })).a).toEqual([1234, 2567]);
    expect((await read(text, { decimal: "." })).a).toEqual([1.234, 2.567]);
    expect((await read(text.replace(";2", ";2,5"))).a).toEqual([1234, 2567]);
  });

  test.each(["a\tb\n1.250\t1\n950\t2\n", 'a,b\n1.250,"1,2"\n', "a,b\n1.250 €,1\n"])(
    "a point that may group thousands: %j",
    async (text) => {
      await expectRefusal(readTable(text), "ambiguous-file", /1.25 or 1250/);
      expect((await read(text, { decimal: "," })).a[0]).toBe(1250);
    },
  );

  test("01/02/2024", async () => {
    const text = "day,y\n01/02/1970,1\n03/01/1970,2\n";
    expect((await readTable(text)).columns[0].problem?.message).toMatch(/"dateOrder"/);
    expect((await read(text, { dateOrder: "dmy" })).day).toEqual([31, 2]);
    expect((await read(text, { dateOrder: "mdy" })).day).toEqual([1, 59]);
    expect((await read(`${text}01/13/1970,3\n`)).day).toEqual([1, 59, 12]);
  });

  test("a file without names", async () => {
    const text = "1,2\n3,4\n5,6\n";
    await expectRefusal(readTable(text), "ambiguous-file", /"header"/);
    expect(await read(text, { header: false })).toEqual({
      "column 1": [1, 3, 5],
      "column 2": [2, 4, 6],
    });
    expect(await read(text, { header: 1 })).toEqual({ 1: [3, 5], 2: [4, 6] });
  });

  test("a code page", async () => {
    const bytes = Buffer.from("town,y\n\xa3\xf3d\x9f,1\n", "latin1");
    expect(await notesOf(bytes)).toMatch(/Windows-1252.*"encoding"/);
    expect((await read(bytes, { encoding: "windows-1250" })).town).toEqual(["Łódź"]);
  });

  test("a missing code", async () => {
    expect((await read("x,y\n-99.0,1\n5,2\n", { missing: [-99] })).x).toEqual([null, 5]);
  });
});

test.each(["1970-02-01", "1970/2/1", "1 Feb 1970", "01feb1970", "February 1, 1970"])(
  "the date %s is a count of days",
  async (day) => expect((await read(`day,y\n"${day}",1\n`)).day).toEqual([31]),
);

test("plus and minus can be levels", async () => {
  expect(await read("a,b\n-,-\n+,+\n")).toEqual({ a: ["-", "+"], b: ["-", "+"] });
});

test("a column that mixes units cannot be used", async () => {
  expect((await readTable("x,y\n50%,1\n0.4,2\n")).columns[0].problem?.message).toMatch(/mixes/);
  expect((await readTable("x,y\n$5,1\n€6,2\n")).columns[0].problem?.message).toMatch(/mixes/);
});

test.each([
  ["an empty file", "", {}, "unreadable-file", /no rows/],
  ["names alone", "a,b\n", {}, "unreadable-file", /no rows/],
  ["an open quote", 'a,b\n1,2\n"3,4\n', {}, "unreadable-file", /line 3/],
  ["a cell too many", clean.replace("37", "3,7"), {}, "unreadable-file", /Line 3 has 5 cells/],
  ["a zero byte", "a,b\n1,2\n3\0,4\n", {}, "unreadable-file", /line 3/],
  ["an old workbook", Buffer.from("d0cf11e0a1b11ae1", "hex"), {}, "unreadable-file", /\.xls /],
  ["a gzip file", Buffer.from("1f8b0800", "hex"), {}, "unreadable-file", /compressed/],
  ["an SPSS file", Buffer.from("$FL2@(#) SPSS"), {}, "unreadable-file", /SPSS/],
  ["a number for a file", 5, {}, "invalid-data", /not 5/],
  ["an unknown option", clean, { delimeter: ";" }, "unknown-option", /"delimiter"/],
  ["a wrong option", clean, { decimal: ";" }, "invalid-option", /"decimal"/],
  ["an option for another format", clean, { sheet: 2 }, "invalid-option", /"sheet"/],
  ["an unknown encoding", clean, { encoding: "utf-9" }, "invalid-option", /utf-9/],
  ["a type for no column", clean, { types: { Age: "text" } }, "unknown-column", /"age"/],
  ["a header past the end", clean, { header: 40 }, "invalid-option", /row 40/],
])("%s is refused", (_, input, options, code, message) =>
  expectRefusal(readTable(input, options), code, message),
);
