import type { KeptOutputs, OutputStore } from "../../../lib/extras.js";

interface Entry {
  output: Uint8Array;
  /** The last call that made or took it. */
  call: number;
}

/** Enough for all that a million rows learn about two levels. */
const usualBytes = 200 * 2 ** 20;
/** What an entry takes beside its output. */
const entryBytes = 256;
/** Hashing copies its input. */
const pieceBytes = 4 * 2 ** 20;

async function sha256(bytes: BufferSource): Promise<string> {
  return btoa(String.fromCharCode(...new Uint8Array(await crypto.subtle.digest("SHA-256", bytes))));
}

/** Plain data, with a hash in place of each piece of a typed array. */
async function condensed(part: unknown): Promise<unknown> {
  if (typeof part !== "object" || part === null) return part;
  const fields: unknown[] = [];
  if (!ArrayBuffer.isView(part)) {
    for (const [name, value] of Object.entries(part)) fields.push([name, await condensed(value)]);
    return fields;
  }
  const bytes = new Uint8Array(part.buffer as ArrayBuffer, part.byteOffset, part.byteLength);
  for (let start = 0; start < bytes.length; start += pieceBytes) {
    fields.push({ piece: await sha256(bytes.subarray(start, start + pieceBytes)) });
  }
  return fields;
}

const digestOf = async (sample: object): Promise<string> =>
  sha256(new TextEncoder().encode(JSON.stringify(await condensed(sample))));

/**
 * Keeps tasks' outputs from one call for the next, within a budget. A task's key covers all that it
 * depends on but the sample and the build, so one memory serves one build.
 */
export class Memory implements OutputStore {
  readonly #entries = new Map<string, Entry>();
  readonly #mostBytes: number;
  #calls = 0;
  bytes = 0;

  constructor(mostBytes = usualBytes) {
    this.#mostBytes = mostBytes;
  }

  /** Undefined where the sample cannot be hashed, as on a page that is not served securely. */
  async open(sample: object): Promise<KeptOutputs | undefined> {
    const call = ++this.#calls;
    const digest = await digestOf(sample).catch(() => undefined);
    if (digest === undefined) return undefined;
    return {
      take: (key) => {
        const entry = this.#entries.get(digest + key);
        if (entry) entry.call = Math.max(entry.call, call);
        return entry?.output;
      },
      keep: (key, output) => this.#keep(digest + key, { output, call }),
    };
  }

  #keep(key: string, entry: Entry): void {
    if (this.#entries.has(key) || !this.#makeRoom(sizeOf(entry), entry.call)) return;
    this.#entries.set(key, entry);
    this.bytes += sizeOf(entry);
  }

  /**
   * A call never pushes out its own outputs: the first are what it learned, and are worth most. Of
   * the oldest call's, the largest go first, so that the fewest are lost.
   */
  #makeRoom(bytes: number, call: number): boolean {
    const fits = (taken: number): boolean => taken + bytes <= this.#mostBytes;
    if (fits(this.bytes)) return true;
    const older = [...this.#entries].filter(([, entry]) => entry.call < call);
    if (!fits(older.reduce((left, [, entry]) => left - sizeOf(entry), this.bytes))) return false;
    older.sort(([, a], [, b]) => a.call - b.call || sizeOf(b) - sizeOf(a));
    for (const [key, entry] of older) {
      if (fits(this.bytes)) break;
      this.#entries.delete(key);
      this.bytes -= sizeOf(entry);
    }
    return true;
  }
}

function sizeOf({ output }: Entry): number {
  return output.byteLength + entryBytes;
}
