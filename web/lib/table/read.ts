import { BnnwError } from "../error.js";
import { assemble, type RawTable } from "./assemble.js";
import { checkEncoding, decodeText } from "./decode.js";
import { readDelimited } from "./delimited.js";
import { checkBytes } from "./limits.js";
import {
  checkRules,
  either,
  finite,
  flag,
  isRecord,
  listOf,
  oneOf,
  type Rule,
  rule,
  text,
} from "./rules.js";
import type { ReadOptions, Table, TableSource } from "./types.js";
import { show } from "./wording.js";

export type { ReadOptions } from "./types.js";

const position = rule(
  "a number from 1 up",
  (value) => Number.isInteger(value) && Number(value) > 0,
);
const columnType = oneOf("number", "text", "boolean", "date");

const READ_RULES: Record<keyof ReadOptions, Rule> = {
  format: oneOf("delimited", "xlsx", "stata", "json"),
  sheet: either(rule("a sheet's name", text.accepts), position),
  header: either(position, listOf(position, "such numbers"), oneOf(false)),
  delimiter: rule(
    "one character other than a quote or line break",
    (value) => typeof value === "string" && /^[^"\r\n\ufeff]$/.test(value),
  ),
  decimal: oneOf(".", ","),
  encoding: text,
  missing: listOf(either(text, finite), "words or numbers"),
  types: rule(
    `an object that gives column names ${columnType.expects}`,
    (value) => isRecord(value) && Object.values(value).every(columnType.accepts),
  ),
  dateOrder: oneOf("dmy", "mdy"),
  caseSensitive: flag,
};

/**
 * Reads delimited text, an Excel workbook, a Stata file or JSON, telling them apart by content.
 * A string is the text itself, not a path. `source.notes` of the table says how it was read.
 */
export async function readTable(
  input: Blob | ArrayBuffer | ArrayBufferView | string,
  options: ReadOptions = {},
): Promise<Table> {
  checkRules(options, READ_RULES);
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  return assemble(await readRaw(await contentOf(input), options), options);
}

async function contentOf(input: unknown): Promise<Uint8Array | string> {
  if (typeof input === "string") {
    checkBytes(input.length);
    return input.replace(/^\ufeff/, "");
  }
  if (input instanceof Blob) {
    checkBytes(input.size);
    return new Uint8Array(await input.arrayBuffer());
  }
  if (input instanceof ArrayBuffer) return contentOf(new Uint8Array(input));
  if (ArrayBuffer.isView(input)) {
    checkBytes(input.byteLength);
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  throw new BnnwError(
    "invalid-data",
    `readTable takes a File, a Blob, bytes or the text itself, not ${show(input)}.`,
  );
}

async function readRaw(content: Uint8Array | string, options: ReadOptions): Promise<RawTable> {
  const source: TableSource = { format: "delimited", notes: [] };
  if (typeof content === "string") return readDelimited(content, options, source);
  const decoded = decodeText(content, options.encoding);
  source.encoding = decoded.encoding;
  source.notes.push(decoded.note);
  return readDelimited(decoded.text, options, source);
}
