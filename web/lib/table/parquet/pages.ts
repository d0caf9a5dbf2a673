// hyparquet believes every size that it is told, and verifies no checksum, so pages are checked here.
import type { ColumnMetaData } from "hyparquet";
import type { Cursor } from "../binary/cursor.js";
import { limits } from "../limits.js";
import { type PageHeader, readHeader } from "./header.js";

export interface Page extends PageHeader {
  body: Uint8Array;
}

/** A column's pages within one group of rows. */
export interface Chunk {
  meta: ColumnMetaData;
  pages: Page[];
}

const CRC_OF_BYTE = new Int32Array(256).map((_, byte) => {
  let rest = byte;
  for (let bit = 0; bit < 8; bit++) rest = (rest >>> 1) ^ (rest & 1 ? 0xedb88320 : 0);
  return rest;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++)
    crc = (crc >>> 8) ^ CRC_OF_BYTE[(crc ^ bytes[at]) & 255];
  return ~crc;
}

export function listPages(file: Cursor, meta: ColumnMetaData, rows: number): Page[] {
  const pages: Page[] = [];
  if (rows > 0) file.seek(Number(meta.dictionary_page_offset || meta.data_page_offset));
  for (let left = rows; left > 0; ) {
    const header = readHeader(file);
    const { isDictionary, values, checksum } = header;
    const body = file.take(header.packedSize);
    if (!(values >= 0 && values <= (isDictionary ? limits.rows : left) && header.size >= 0)) {
      throw file.damaged("a page does not match its column");
    }
    if (checksum !== undefined && (checksum | 0) !== crc32(body)) {
      throw file.damaged("a page fails its checksum");
    }
    if (!isDictionary) left -= values;
    pages.push({ ...header, body });
  }
  return pages;
}
