import { BnnwError } from "../../error.js";
import { checkBytes } from "../limits.js";
import { damaged } from "../refusals.js";
import { show } from "../wording.js";

export interface ZipEntry {
  name: string;
  packed: Uint8Array;
  stored: boolean;
  checksum: number;
  /** Unpacked, as the archive declares it. `unpack` holds the entry to it. */
  size: number;
  /** It has been unpacked once, and matched its size and checksum. */
  verified?: boolean;
}

const END = 0x06054b50;
const END_64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP_64 = 0xffffffff;
const MOST_ENTRIES = 100_000;
/** Deflate expands at most 1,032 times, so one step never yields more than 34 MB. */
const STEP = 1 << 15;

export function damagedWorkbook(detail: string): BnnwError {
  return damaged("workbook", detail);
}

/** The entries by lower-case path. Refuses an archive that unpacks past the limit. */
export function listZip(bytes: Uint8Array): Map<string, ZipEntry> {
  try {
    return readDirectory(bytes);
  } catch (error) {
    throw error instanceof RangeError ? damagedWorkbook("its list of parts is broken") : error;
  }
}

function readDirectory(bytes: Uint8Array): Map<string, ZipEntry> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const short = (at: number): number => view.getUint16(at, true);
  const word = (at: number): number => view.getUint32(at, true);
  const long = (at: number): number => Number(view.getBigUint64(at, true));

  let end = bytes.length - 22;
  for (; end < 0 || word(end) !== END; end--) {
    if (end <= Math.max(0, bytes.length - 70_000)) throw damagedWorkbook("its end is missing");
  }
  const wide = end >= 20 && word(end - 20) === END_64_LOCATOR;
  const entries = new Map<string, ZipEntry>();
  let total = 0;
  let at = wide ? long(long(end - 12) + 48) : word(end + 16);
  while (word(at) === DIRECTORY_ENTRY) {
    const extras = at + 46 + short(at + 28);
    const comment = extras + short(at + 30);
    let extra = extras;
    while (extra < comment && short(extra) !== 1) extra += 4 + short(extra + 2);
    const [size, packedSize, header] = [24, 20, 42].map((field) => {
      if (word(at + field) !== IN_ZIP_64) return word(at + field);
      extra += 8;
      return long(extra - 4);
    });
    total += size;
    checkBytes(total, "unpacks to");
    const name = new TextDecoder().decode(bytes.subarray(at + 46, extras)).replaceAll("\\", "/");
    const start = header + 30 + short(header + 26) + short(header + 28);
    entries.set(name.toLowerCase(), {
      name,
      packed: bytes.subarray(start, start + packedSize),
      stored: short(at + 10) === 0,
      checksum: word(at + 16),
      size,
    });
    if (entries.size > MOST_ENTRIES) throw damagedWorkbook("it lists too many parts");
    at = comment + short(at + 32);
  }
  return entries;
}

/** An entry framed as gzip, so that the platform both inflates it and verifies its checksum. */
function* asGzip({ packed, stored, checksum, size }: ZipEntry): Generator<Uint8Array<ArrayBuffer>> {
  const storedBlock = (length: number, last: number): Uint8Array<ArrayBuffer> =>
    Uint8Array.of(last, length, length >> 8, ~length, ~length >> 8);
  yield Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0);
  for (let at = 0; at < packed.length; at += STEP) {
    const part = new Uint8Array(packed.subarray(at, at + STEP));
    if (stored) yield storedBlock(part.length, 0);
    yield part;
  }
  if (stored) yield storedBlock(0, 1);
  yield new Uint8Array(Uint32Array.of(checksum, size).buffer);
}

/** Hands over an entry piece by piece, so that it is never in memory as a whole. */
export async function unpack(entry: ZipEntry, take: (piece: Uint8Array) => void): Promise<void> {
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const feed = async (): Promise<void> => {
    for (const part of asGzip(entry)) await writer.write(part);
    await writer.close();
  };
  // The reader meets every failure too, and reports it.
  feed().catch(() => undefined);
  const broken = (): never => {
    throw damagedWorkbook(`its part ${show(entry.name)} does not unpack`);
  };
  try {
    let size = 0;
    for (;;) {
      const { value, done } = await reader.read().catch(broken);
      if (done) break;
      size += value.length;
      if (size > entry.size) throw overflow(entry);
      take(value);
    }
    if (size < entry.size) broken();
    entry.verified = true;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

function overflow({ name }: ZipEntry): BnnwError {
  return new BnnwError(
    "limit-exceeded",
    `The workbook's part ${show(name)} unpacks to more than the size it declares, so it may pass ` +
      "the limit of 500 MB. Open the workbook and save it again, or export the sheet as CSV.",
  );
}
