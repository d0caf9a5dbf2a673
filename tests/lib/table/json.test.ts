import { expect, test } from "vitest";
import { readTable } from "../../../web/lib/table/read.js";
import { expectRefusal, read } from "./support.js";

const expected = { arm: ['a "b" [c]', "d\\"], done: [true, false], x: [1.5, null] };
const rows = [
  { arm: 'a "b" [c]', done: true, x: 1.5 },
  { arm: "d\\", done: false, x: null },
];
const lists = rows.map(Object.values);
const byLabel = Object.entries(expected).map(([name, values]) => [name, { ...values }]);
const json = JSON.stringify;

test.each(
  Object.entries({
    "a list of rows": json(rows, null, 2),
    "rows that lack a key": json(rows).replace(',"x":null', ""),
    "a row to a line": `${rows.map((row) => json(row)).join("\r\n")}\n`,
    "rows in a wrapper": json({ count: 2, tags: ["t"], results: rows }),
    "an object of columns": json(expected),
    "lists under a header": json([Object.keys(expected), ...lists]),
    "pandas' split form": json({ columns: Object.keys(expected), index: [0, 1], data: lists }),
    "pandas' default form": json(Object.fromEntries(byLabel)),
    "Python's NaN": json(rows).replace("null", "NaN"),
    "numbers as text": json(rows).replace("1.5", '"1.5"'),
    "a code fence": `\`\`\`json\n${json(rows)}\n\`\`\`\n`,
    "UTF-16": Buffer.from(`\ufeff${json(rows)}`, "utf16le"),
  }),
)("JSON as %s reads alike", async (_, input) => expect(await read(input)).toEqual(expected));

test("nested objects become dotted names, and a list in a cell is reported", async () => {
  const { columns } = await readTable(
    json([
      { a: { b: 1 }, c: 1 },
      { a: { b: 2 }, c: [1] },
    ]),
  );
  expect(columns.map(({ name }) => name)).toEqual(["a.b", "c"]);
  expect(columns[1].problem?.message).toMatch(/row 2, column "c" has a list/);
});

test("long ids keep their last digit", async () => {
  const { id } = await read('[{"id": 9007199254740993}, {"id": 9007199254740992}]');
  expect(id).toEqual(["9007199254740993", "9007199254740992"]);
});

test("names in brackets are not mistaken for JSON", async () => {
  expect(await read("[kg],[cm]\n70,180\n")).toEqual({ "[kg]": [70], "[cm]": [180] });
});

test.each([
  ["[]", /no rows/],
  ['[{"a":1},\n{"a":}]', /line 2/],
  ['[{"a":1}, 5]', /not valid/],
  ['[{"a":1}', /cut short/],
  ['{"a":[1,2],"b":[1]}', /1 value in "b"/],
  ['{"a":[{"x":1}],"b":[{"x":2}]}', /several lists/],
])("%j is refused", (text, message) => expectRefusal(readTable(text), "unreadable-file", message));
