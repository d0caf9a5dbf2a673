import {
  type Compressors,
  type FileMetaData,
  parquetMetadata,
  parquetSchema,
  type SchemaTree,
  snappyUncompress,
} from "hyparquet";
import { BnnwError } from "../../error.js";
import { locateRow, type NamedCells, type RawTable } from "../assemble.js";
import { Cursor } from "../binary/cursor.js";
import { checkBytes, checkShape } from "../limits.js";
import { makeNamesUnique } from "../names.js";
import { RawColumn } from "../raw-column.js";
import { showAll } from "../wording.js";
import { tidyText } from "../words.js";
import { cellReader, NOT_A_VALUE } from "./cells.js";
import { ChunkReader } from "./chunk.js";
import { declaredColumns, UNNAMED_INDEX } from "./declared.js";
import { type Chunk, listPages } from "./pages.js";

/** A column of the table. Those that hold lists or the like have no chunks. */
interface Leaf {
  name: string;
  schemaPath: SchemaTree[];
  chunks?: Chunk[];
}

const BUILT_IN_CODECS: Compressors = {
  UNCOMPRESSED: (bytes) => bytes,
  SNAPPY(packed, size) {
    const bytes = new Uint8Array(size);
    snappyUncompress(packed, bytes);
    return bytes;
  },
};

function isReadable({ element }: SchemaTree): boolean {
  const kinds = [element.repetition_type, element.converted_type, element.logical_type?.type];
  return !/REPEATED|LIST|MAP|BSON|VARIANT|GEO/.test(kinds.join());
}

/** The fields of a struct become columns with dotted names. */
function leavesOf(schemaPath: SchemaTree[]): Leaf[] {
  const node = schemaPath[schemaPath.length - 1];
  const leaf = { name: node.path.join("."), schemaPath };
  if (schemaPath.length > 1 && !isReadable(node)) return [leaf];
  if (schemaPath.length > 1 && node.children.length === 0) return [{ ...leaf, chunks: [] }];
  return node.children.flatMap((child) => leavesOf([...schemaPath, child]));
}

/** Finds each column's pages, and refuses a file that they would take past the limit. */
function findChunks(file: Cursor, { row_groups: groups }: FileMetaData, leaves: Leaf[]): void {
  let unpacked = 0;
  for (const group of groups) {
    const byPath = new Map(
      group.columns.map(({ meta_data: meta }) => [meta?.path_in_schema.join("\0"), meta]),
    );
    for (const { schemaPath, chunks } of leaves) {
      if (!chunks) continue;
      const meta = byPath.get(schemaPath[schemaPath.length - 1].path.join("\0"));
      if (!meta) throw file.damaged("a column lacks some of its rows");
      const pages = listPages(file, meta, Number(group.num_rows));
      for (const { size } of pages) unpacked += size;
      checkBytes(unpacked, "unpacks to");
      chunks.push({ meta, pages });
    }
  }
}

function refuseCodec(codec: string): never {
  throw new BnnwError(
    "unreadable-file",
    `The Parquet file is compressed with ${codec}. Write it with Snappy or Zstandard.`,
  );
}

async function readColumns(file: Cursor, notes: string[]): Promise<RawTable> {
  const metadata = parquetMetadata(file.bytes, { geoparquet: false });
  const sizes = metadata.row_groups.map((group) => Number(group.num_rows));
  const rowCount = sizes.reduce((sum, size) => sum + size, 0);
  // Some writers leave the file's own count at 0.
  if (sizes.some((size) => size < 0) || ![0, rowCount].includes(Number(metadata.num_rows))) {
    throw file.damaged("its groups of rows do not add up");
  }
  const all = leavesOf([parquetSchema(metadata)]);
  const leaves = all.filter(({ name }) => !UNNAMED_INDEX.test(name));
  if (leaves.length < all.length)
    notes.push("The unnamed index only labels the rows, and was left out.");
  checkShape(rowCount, leaves.length);
  findChunks(file, metadata, leaves);
  const used = leaves.flatMap(({ chunks = [] }) => chunks.map(({ meta }) => meta.codec));
  const codecs = used.every((codec) => BUILT_IN_CODECS[codec])
    ? BUILT_IN_CODECS
    : { ...BUILT_IN_CODECS, ...(await import("./codecs.js")).codecs };
  const declared = declaredColumns(metadata);

  const columns: NamedCells[] = [];
  const durations: NamedCells[] = [];
  for (const { name, schemaPath, chunks } of leaves) {
    const elements = schemaPath.slice(1).map(({ element }) => element);
    const depth = elements.filter((element) => element.repetition_type !== "REQUIRED").length;
    const { holds, ...coding } = cellReader(elements[elements.length - 1], declared.get(name));
    const spelt = holds === "strings" || holds === "categories";
    const raw = spelt ? RawColumn.forStrings(rowCount) : new RawColumn(rowCount);
    const column: NamedCells = { name: tidyText(name) || `column ${columns.length + 1}`, raw };
    columns.push(column);
    if (holds === "durations") durations.push(column);
    if (!chunks) raw.set(0, NOT_A_VALUE);
    // Only for strings does the dictionary keep the declared order.
    const ordered =
      declared.get(name)?.categories === "ordered" && coding.element.type === "BYTE_ARRAY";
    const levels = new Set<string>();
    let row = 0;
    for (const { meta, pages } of chunks ?? []) {
      const unpack = codecs[meta.codec] ?? refuseCodec(meta.codec);
      const reader = new ChunkReader(file.kind, { ...coding, depth }, unpack);
      for (const page of pages) for (const cell of await reader.cellsOf(page)) raw.set(row++, cell);
      if (ordered) for (const level of reader.dictionary) levels.add(tidyText(String(level)));
    }
    if (levels.size > 0) column.levels = [...levels];
    else if (holds === "categories" && raw.words.every((word) => Number.isFinite(Number(word)))) {
      column.levels = raw.words.toSorted((a, b) => Number(a) - Number(b));
    }
  }
  makeNamesUnique(columns, notes);
  if (durations.length > 0) {
    notes.push(`Durations, held as days: ${showAll(durations.map(({ name }) => name))}.`);
  }
  return { rowCount, columns, source: { format: "parquet", notes }, locate: locateRow };
}

export async function readParquet(bytes: Uint8Array): Promise<RawTable> {
  const file = new Cursor(bytes, "Parquet file");
  if (!file.seek(bytes.length - 4).accept("PAR1")) throw file.damaged("its end is missing");
  try {
    return await readColumns(file, ["The file is Parquet."]);
  } catch (cause) {
    if (cause instanceof BnnwError) throw cause;
    throw Object.assign(file.damaged("its contents do not decode"), { cause });
  }
}
