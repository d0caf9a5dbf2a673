import { BnnwError } from "../../error.js";
import { checkBytes, limits } from "../limits.js";
import { damaged } from "../refusals.js";
import { GREATEST_EXPANSION, inflate, inSteps, type Take, unpackWhole } from "./inflate.js";

const KIND = "compressed (gzip) file";
/** Past this, the size that a file declares at its end is believed. If it was cut, that is noise. */
const UNPACKED_ON_TRUST = 100_000_000;
const SHORTEST_MEMBER = 20;
const MOST_MEMBERS = 20_000;
/** How many zeros end a member: those of its size, or all that an empty one has. */
const OWN_ZEROS = [9, 3, 2, 1, 0];

const broken = (): Error => damaged(KIND, "it does not unpack");

function unlessBroken(error: unknown): undefined {
  if (!(error instanceof BnnwError && error.code === "unreadable-file")) throw error;
  return undefined;
}

/** The gzip files that were written end to end, as by `cat` or R's `fwrite`. */
function membersOf(bytes: Uint8Array): Uint8Array[] {
  const starts = [0];
  let at = bytes.indexOf(0x1f, SHORTEST_MEMBER);
  for (; at >= 0 && starts.length < MOST_MEMBERS; at = bytes.indexOf(0x1f, at + 1)) {
    if (bytes[at + 1] !== 0x8b || bytes[at + 2] !== 8) continue;
    const [flags, effort, system] = [bytes[at + 3], bytes[at + 8], bytes[at + 9]];
    if (flags < 32 && effort <= 4 && (system < 20 || system === 255)) starts.push(at);
  }
  return starts.map((start, member) => bytes.subarray(start, starts[member + 1]));
}

/** 0 if the member's last four bytes cannot be its size. */
function declaredSize({ buffer, byteOffset, length }: Uint8Array): number {
  if (length < SHORTEST_MEMBER) return 0;
  const size = new DataView(buffer, byteOffset).getUint32(length - 4, true);
  return size <= GREATEST_EXPANSION * length ? size : 0;
}

function unpackStreams(streams: Uint8Array[], declared: number): Promise<Uint8Array> {
  return unpackWhole(async (take) => {
    let size = 0;
    const count: Take = (piece) => {
      size += piece.length;
      if (size > UNPACKED_ON_TRUST && declared > limits.bytes) throw tooLarge();
      take(piece);
    };
    for (const stream of streams) await inflate("gzip", inSteps(stream), count, broken);
  });
}

function tooLarge(): BnnwError {
  return new BnnwError(
    "limit-exceeded",
    `The ${KIND} says that it unpacks to more than the limit of ${limits.bytes / 1e6} MB. Save only ` +
      "the rows and columns that you need. If the table is smaller, the file was cut short.",
  );
}

/** A member without the zeros that pad it to a block, and its size. Undefined if it is broken. */
async function unpadded(member: Uint8Array): Promise<[Uint8Array, number] | undefined> {
  const end = member.findLastIndex((byte) => byte !== 0) + 1;
  for (const zeros of OWN_ZEROS.filter((zeros) => end + zeros <= member.length)) {
    const stream = member.subarray(0, end + zeros);
    let size = 0;
    const count: Take = (piece) => {
      size += piece.length;
      checkBytes(size, "unpacks to");
    };
    if (await inflate("gzip", inSteps(stream), count, broken).then(() => true, unlessBroken)) {
      return [stream, size];
    }
  }
  return undefined;
}

async function unpackMembers(
  bytes: Uint8Array,
  members: Uint8Array[],
  declared: number,
): Promise<Uint8Array> {
  const whole = await unpackStreams([bytes], declared).catch(unlessBroken);
  if (whole && (members.length === 1 || whole.length === declared)) return whole;
  // Browsers refuse whatever follows a member, and some versions of Node stop silently at padding.
  const streams: Uint8Array[] = [];
  let size = 0;
  for (const member of members) {
    const found = await unpadded(member);
    // If the whole went further, what looked like a member's start was data.
    if (!found && whole && whole.length > size) return whole;
    if (!found) throw broken();
    streams.push(found[0]);
    size += found[1];
    checkBytes(size, "unpacks to");
  }
  return unpackStreams(streams, size);
}

export async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  const members = membersOf(bytes);
  const declared = members.reduce((sum, member) => sum + declaredSize(member), 0);
  return unpackMembers(bytes, members, declared).catch((error) => {
    const pastLimit = error instanceof BnnwError && error.code === "limit-exceeded";
    throw pastLimit && declared > limits.bytes ? tooLarge() : error;
  });
}
