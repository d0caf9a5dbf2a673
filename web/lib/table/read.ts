import { BnnwError } from "../error.js";
import { checkJavaScript } from "../runtime/support.js";
import { assemble, type RawTable } from "./assemble.js";
import { checkEncoding, decodeText } from "./decode.js";
import {
  APPLIES,
  binaryFormat,
  binaryReader,
  type Format,
  isBinary,
  wrapperOf,
} from "./formats.js";
import { checkBytes } from "./limits.js";
import { refuseBinary } from "./refusals.js";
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

/** Of gzip and zip, one inside the other. */
const MOST_WRAPPERS = 2;

const position = rule(
  "a number from 1 up",
  (value) => Number.isInteger(value) && Number(value) > 0,
);
const columnType = oneOf("number", "text", "boolean", "date");

const READ_RULES: Record<keyof ReadOptions, Rule> = {
  format: oneOf("delimited", "xlsx", "xls", "stata", "spss", "sas", "parquet", "json"),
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
 * Reads delimited text, JSON, an Excel workbook, or a Stata, SPSS, SAS transport or Parquet file,
 * also from inside gzip or zip, telling them apart by content.
 * A string is the text itself, not a path. `source.notes` of the table says how it was read.
 */
export async function readTable(
  input: Blob | ArrayBuffer | ArrayBufferView | string,
  options: ReadOptions = {},
): Promise<Table> {
  checkJavaScript();
  checkRules(options, READ_RULES);
  if (options.encoding !== undefined) checkEncoding(options.encoding);
  const { content, notes } = await unwrap(await contentOf(input));
  const table = await readRaw(content, options);
  table.source.notes.unshift(...notes);
  return assemble(table, options);
}

async function unwrap(
  file: Uint8Array | string,
): Promise<{ content: Uint8Array | string; notes: string[] }> {
  const notes: string[] = [];
  let content = file;
  while (typeof content !== "string" && wrapperOf(content)) {
    const { unpackGzip, unpackZip } = await import("./packed/index.js");
    const inner = await (wrapperOf(content) === "gzip" ? unpackGzip : unpackZip)(content);
    if (!inner) break;
    if (notes.push(inner.note) > MOST_WRAPPERS) {
      throw new BnnwError("unreadable-file", "The file is compressed many times over. Unpack it.");
    }
    content = inner.bytes;
  }
  return { content, notes };
}

async function contentOf(input: unknown): Promise<Uint8Array | string> {
  if (typeof input === "string") {
    checkBytes(input.length);
    return input.replace(/^\ufeff/, "");
  }
  // Unlike instanceof, the tag also holds for a value from another frame or sandbox.
  const tag = Object.prototype.toString.call(input);
  if (tag === "[object Blob]" || tag === "[object File]") {
    checkBytes((input as Blob).size);
    return new Uint8Array(await (input as Blob).arrayBuffer().catch(unavailable));
  }
  if (tag === "[object ArrayBuffer]") return contentOf(new Uint8Array(input as ArrayBuffer));
  if (ArrayBuffer.isView(input)) {
    checkBytes(input.byteLength);
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  throw new BnnwError(
    "invalid-data",
    `readTable takes a File, a Blob, bytes or the text itself, not ${show(input)}.`,
  );
}

function unavailable(cause: unknown): never {
  throw new BnnwError(
    "unreadable-file",
    "The file could not be read. If it was moved or changed since it was chosen, choose it again.",
    { cause },
  );
}

/** A header such as `[kg],[cm]` starts with a bracket too. */
const JSON_START = /^\s*(?:\{\s*["}]|\[\s*(?:[[{"]|\]\s*$|$))/;

/** Comments or a code fence above pasted JSON. */
const PREAMBLE = /^(?:\s*(?:\/\/|#|```).*[\r\n]){1,50}/;

/** Blanks what surrounds JSON, so that positions in messages still hold. */
function bareJson(text: string): string {
  const preamble = PREAMBLE.exec(text.slice(0, 2000))?.[0];
  if (!preamble) return text;
  return preamble.replace(/./g, " ") + text.slice(preamble.length).trimEnd().replace(/```$/, "");
}

/** An option that the format has no use for is refused, so that it is never silently ignored. */
function checkApplies(format: Format, options: ReadOptions): void {
  for (const [name, formats] of Object.entries(APPLIES)) {
    if (formats.includes(format) || options[name as keyof typeof APPLIES] === undefined) continue;
    throw new BnnwError(
      "invalid-option",
      `The option "${name}" does not apply, because the file's format is "${format}". Leave it out.`,
    );
  }
}

async function readRaw(content: Uint8Array | string, options: ReadOptions): Promise<RawTable> {
  const isText = typeof content === "string";
  const declared = options.format ?? (isText ? undefined : binaryFormat(content));
  if (isBinary(declared)) {
    if (isText) {
      throw new BnnwError(
        "invalid-data",
        `Give a file of format "${declared}" as bytes, not text.`,
      );
    }
    checkApplies(declared, options);
    return (await binaryReader(declared))(content, options);
  }
  const decoded = isText ? undefined : decodeText(content, options.encoding);
  const text = decoded?.text ?? (content as string);
  refuseBinary(text);
  const json = bareJson(text);
  const format = declared ?? (JSON_START.test(json) ? "json" : "delimited");
  checkApplies(format, options);
  const source: TableSource = decoded
    ? { format, notes: [decoded.note], encoding: decoded.encoding }
    : { format, notes: [] };
  if (format === "json") return (await import("./json/index.js")).readJson(json, options, source);
  return (await import("./delimited.js")).readDelimited(text, options, source);
}
