// hyparquet reads only whole files, so the values of a checked page are handed to it as one.
import { type FileMetaData, parquetRead, type SchemaElement } from "hyparquet";
import { ENCODING, writeHeader } from "./header.js";

const utf8 = new TextDecoder();

function fileOfOnePage(element: SchemaElement, count: number, size: number): FileMetaData {
  const [rows, bytes] = [BigInt(count), BigInt(size)];
  const column = { ...element, repetition_type: "REQUIRED" as const };
  const meta = {
    type: element.type ?? "BYTE_ARRAY",
    encodings: [],
    path_in_schema: [column.name],
    codec: "UNCOMPRESSED" as const,
    num_values: rows,
    total_uncompressed_size: bytes,
    total_compressed_size: bytes,
    data_page_offset: 0n,
  };
  const columns = [{ file_offset: 0n, meta_data: meta }];
  return {
    version: 1,
    schema: [{ name: "root", num_children: 1 }, column],
    num_rows: rows,
    row_groups: [{ columns, total_byte_size: bytes, num_rows: rows }],
    metadata_length: 0,
  };
}

/** `count` values, none of them null, in an encoding that has no runs. */
export async function decodeValues(
  data: Uint8Array,
  encoding: number,
  count: number,
  element: SchemaElement,
): Promise<ArrayLike<unknown>> {
  if (encoding === ENCODING.deltas && element.type === "INT32") {
    // DuckDB writes unsigned numbers with 33 bits, of which hyparquet would lose one.
    const wide = await decodeValues(data, encoding, count, { name: "wide", type: "INT64" });
    const narrow = Int32Array.from(wide, (value) => Number(BigInt.asIntN(32, value as bigint)));
    return decodeValues(new Uint8Array(narrow.buffer), ENCODING.plain, count, element);
  }
  const header = writeHeader(data.length, count, encoding);
  const page = new Uint8Array(header.length + data.length);
  page.set(header);
  page.set(data, header.length);
  let values: ArrayLike<unknown> = [];
  await parquetRead({
    file: page.buffer,
    metadata: fileOfOnePage(element, count, page.length),
    parsers: { jsonFromBytes: (bytes) => utf8.decode(bytes) },
    onChunk: ({ columnData }) => {
      values = columnData;
    },
  });
  return values;
}
