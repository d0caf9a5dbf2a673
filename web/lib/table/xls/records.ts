// The records of Excel 5 to 2003 (Microsoft's MS-XLS): a type, a length and a body.
import type { Cursor } from "../binary/cursor.js";

export const RECORD = {
  formula: 0x06,
  end: 0x0a,
  dateMode: 0x22,
  password: 0x2f,
  continuation: 0x3c,
  codePage: 0x42,
  sheet: 0x85,
  shortNumbers: 0xbd,
  richText: 0xd6,
  style: 0xe0,
  merges: 0xe5,
  sharedStrings: 0xfc,
  sharedString: 0xfd,
  calculatedBy: 0x1c1,
  number: 0x203,
  text: 0x204,
  truthOrError: 0x205,
  formulaText: 0x207,
  shortNumber: 0x27e,
  format: 0x41e,
  begin: 0x809,
} as const;

const utf16 = new TextDecoder("utf-16le");
const FLAG = { wide: 1, phonetic: 4, rich: 8 };

/** Steps through the records of a stream. */
export class Records {
  /** The rest of the current record. */
  body: Cursor;
  /** From Excel 97 on, text is Unicode. Before, it is in the stream's encoding. */
  unicode = true;
  readonly stream: Cursor;

  constructor(stream: Cursor) {
    this.stream = stream;
    this.body = stream.part(0);
  }

  /** Moves to the next record, and gives its type. */
  next(): number {
    const type = this.stream.unsigned(2);
    this.body = this.stream.part(this.stream.unsigned(2));
    return type;
  }

  /** Long contents spill over into further records. True if this moved to one. */
  private spill(): boolean {
    if (this.body.left > 0) return false;
    if (this.next() !== RECORD.continuation) throw this.stream.damaged("a text is incomplete");
    return true;
  }

  /** Whether the current record, or its continuation, has more. */
  hasMore(): boolean {
    const { stream } = this;
    return this.body.left > 0 || stream.unsignedAt(stream.at, 2) === RECORD.continuation;
  }

  text(lengthBytes: 1 | 2): string {
    this.spill();
    let left = this.body.unsigned(lengthBytes);
    if (!this.unicode) return this.stream.decode(this.body.take(Math.min(left, this.body.left)));
    if (left === 0 && this.body.left === 0) return "";
    let flags = this.body.unsigned(1);
    let extras = flags & FLAG.rich ? 4 * this.body.unsigned(2) : 0;
    if (flags & FLAG.phonetic) extras += this.body.unsigned(4);
    const units = new Uint8Array(2 * left);
    for (let filled = 0; left > 0; ) {
      // Each continuation says anew whether its characters take one byte or two.
      if (this.spill()) flags = this.body.unsigned(1);
      const width = flags & FLAG.wide ? 2 : 1;
      const count = Math.min(left, Math.ceil(this.body.left / width));
      const part = this.body.take(count * width);
      if (width === 2) units.set(part, filled);
      else for (let at = 0; at < count; at++) units[filled + 2 * at] = part[at];
      filled += 2 * count;
      left -= count;
    }
    while (extras > 0) {
      this.spill();
      extras -= this.body.take(Math.min(extras, this.body.left)).length;
    }
    return utf16.decode(units);
  }
}
