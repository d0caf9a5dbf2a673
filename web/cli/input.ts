import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { BnnwError } from "bnnw";

/** The limit of `readTable`, checked here so that a larger file is never loaded. */
const MOST_BYTES = 500_000_000;

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file. Check the name and the folder",
  EISDIR: "it is a folder. Name a file in it",
  EACCES: "permission is denied",
};

function checkSize(bytes: number): void {
  if (bytes <= MOST_BYTES) return;
  throw new BnnwError(
    "limit-exceeded",
    `The input is past the limit of ${MOST_BYTES / 1e6} MB. Give fewer rows or columns.`,
  );
}

async function collect(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of stream) {
    size += piece.length;
    checkSize(size);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** The bytes of a file, of a named pipe or, for "-", of standard input. */
export async function readInput(
  path: string,
  stdin: AsyncIterable<Uint8Array>,
): Promise<Uint8Array> {
  try {
    if (path === "-") return await collect(stdin);
    const file = await stat(path);
    checkSize(file.size);
    return await (file.isFile() ? readFile(path) : collect(createReadStream(path)));
  } catch (cause) {
    if (cause instanceof BnnwError) throw cause;
    const { code = "", message } = cause as NodeJS.ErrnoException;
    const text = `Cannot read ${JSON.stringify(path)}: ${REASONS[code] ?? message}.`;
    throw new BnnwError("unreadable-file", text, { cause });
  }
}
