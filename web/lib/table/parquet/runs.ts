import type { Cursor } from "../binary/cursor.js";

export function varint(page: Cursor): number {
  let value = 0;
  for (let scale = 1; scale < 2 ** 70; scale *= 128) {
    const byte = page.unsigned(1);
    value += (byte & 127) * scale;
    if (byte < 128) return value;
  }
  throw page.damaged("a number has no end");
}

/**
 * Small whole numbers in repeated or bit-packed runs. hyparquet's decoder follows a damaged
 * length until memory runs out, so this one stops at `count`.
 */
export function readRuns(page: Cursor, width: number, count: number): Uint32Array {
  const values = new Uint32Array(count);
  if (width > 32) throw page.damaged("a run of values is too wide");
  if (width === 0) return values;
  const { bytes } = page;
  const range = 2 ** width;
  for (let filled = 0; filled < count; ) {
    const header = varint(page);
    const [isPacked, length] = [header % 2 === 1, Math.floor(header / 2)];
    const taken = Math.min(isPacked ? 8 * length : length, count - filled);
    const end = filled + taken;
    if (isPacked) {
      let at = page.skip(Math.ceil((taken * width) / 8));
      for (let held = 0, scale = 1; filled < end; filled++) {
        for (; scale < range; scale *= 256) held += bytes[at++] * scale;
        const rest = Math.floor(held / range);
        values[filled] = held - rest * range;
        held = rest;
        scale /= range;
      }
    } else values.fill(page.unsigned(Math.ceil(width / 8)), filled, end);
    filled = end;
  }
  return values;
}
