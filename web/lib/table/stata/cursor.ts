import { decodeAs } from "../decode.js";
import { damaged } from "../refusals.js";

export function damagedStata(detail: string): Error {
  return damaged("Stata file", detail);
}

/** Reads a file from front to back, and refuses to step past its end. */
export class Cursor {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  at = 0;
  little = true;
  /** Left out, text is UTF-8 where that is valid and Windows-1252 elsewhere. */
  encoding: string | undefined;
  guessedEncoding = false;
  private readonly utf8 = new TextDecoder();

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** Steps over some bytes, and gives where they start. */
  skip(length: number): number {
    if (!(length >= 0 && length <= this.left)) throw damagedStata("it ends too early");
    this.at += length;
    return this.at - length;
  }

  unsigned(length: number): number {
    return this.unsignedAt(this.skip(length), length);
  }

  unsignedAt(start: number, length: number): number {
    let value = 0;
    for (let at = 0; at < length; at++) {
      value = value * 256 + this.bytes[start + (this.little ? length - 1 - at : at)];
    }
    return value;
  }

  text(length: number): string {
    return this.textAt(this.skip(length), length);
  }

  /** Text ends at a zero byte, after which a field may hold anything. */
  textAt(start: number, length: number): string {
    let end = start;
    while (end < start + length && this.bytes[end] !== 0) end++;
    const bytes = this.bytes.subarray(start, end);
    if (this.encoding) return decodeAs(bytes, this.encoding);
    const text = this.utf8.decode(bytes);
    if (!text.includes("\ufffd")) return text;
    this.guessedEncoding = true;
    return decodeAs(bytes, "windows-1252");
  }

  /** Steps over a tag if it comes next. */
  accept(tag: string): boolean {
    const found = [...tag].every((letter, at) => this.bytes[this.at + at] === letter.charCodeAt(0));
    if (found) this.at += tag.length;
    return found;
  }

  expect(tag: string): void {
    if (!this.accept(tag)) throw damagedStata(`${tag} is not where it should be`);
  }
}
