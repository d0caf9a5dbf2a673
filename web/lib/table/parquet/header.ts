// A page's header, in Thrift's compact form. Fields have the numbers that parquet.thrift gives them.
import type { Cursor } from "../binary/cursor.js";
import { varint } from "./runs.js";

export const ENCODING = { plain: 0, plainDictionary: 2, runs: 3, deltas: 5, dictionary: 8 };

export interface PageHeader {
  isDictionary: boolean;
  packedSize: number;
  size: number;
  checksum?: number;
  /** Nulls included. */
  values: number;
  encoding: number;
  /** Version 2 keeps the levels apart, in parts of these sizes, and may leave the rest unpacked. */
  second?: { repetitions: number; definitions: number; isPacked: boolean };
}

interface Struct {
  numbers: number[];
  structs: Struct[];
}

const TYPE = { stop: 0, yes: 1, no: 2, short: 4, int: 5, long: 6, bytes: 8, struct: 12 };
const PAGE = { data: 0, dictionary: 2, secondData: 3 };
const DEEPEST = 4;

function signed(file: Cursor): number {
  const folded = varint(file);
  return folded % 2 ? -(folded + 1) / 2 : folded / 2;
}

function readStruct(file: Cursor, depth = 0): Struct {
  const found: Struct = { numbers: [], structs: [] };
  for (let field = 0, byte = file.unsigned(1); byte !== TYPE.stop; byte = file.unsigned(1)) {
    field = byte >> 4 ? field + (byte >> 4) : signed(file);
    const type = byte & 15;
    if (type === TYPE.yes || type === TYPE.no) found.numbers[field] = Number(type === TYPE.yes);
    else if (type >= TYPE.short && type <= TYPE.long) found.numbers[field] = signed(file);
    else if (type === TYPE.bytes) file.skip(varint(file));
    else if (type === TYPE.struct && depth < DEEPEST)
      found.structs[field] = readStruct(file, depth + 1);
    else throw file.damaged("a page has no header");
  }
  return found;
}

export function readHeader(file: Cursor): PageHeader {
  const { numbers, structs } = readStruct(file);
  const [, type, size, packedSize, checksum] = numbers;
  const own = structs[{ [PAGE.data]: 5, [PAGE.dictionary]: 7, [PAGE.secondData]: 8 }[type]];
  if (!own) throw file.damaged("a page has no header");
  const common = { isDictionary: type === PAGE.dictionary, packedSize, size, checksum };
  if (type !== PAGE.secondData) {
    return { ...common, values: own.numbers[1], encoding: own.numbers[2] };
  }
  const [, values, , , encoding, definitions, repetitions, packed] = own.numbers;
  return {
    ...common,
    values,
    encoding,
    second: { repetitions, definitions, isPacked: packed !== 0 },
  };
}

/** Fields numbered from 1, none of them negative. */
function integers(...values: number[]): number[] {
  return values.flatMap((value) => {
    const bytes = [16 + TYPE.int];
    let rest = 2 * value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push(128 + (rest % 128));
    return [...bytes, rest];
  });
}

/** The header of a page that is not compressed. */
export function writeHeader(size: number, values: number, encoding: number): number[] {
  const twoFieldsOn = 32 + TYPE.struct;
  const own = [twoFieldsOn, ...integers(values, encoding), TYPE.stop];
  return [...integers(PAGE.data, size, size), ...own, TYPE.stop];
}
