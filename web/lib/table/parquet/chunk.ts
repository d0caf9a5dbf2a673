import type { Compressors, SchemaElement } from "hyparquet";
import { Cursor } from "../binary/cursor.js";
import type { RawCell } from "../raw-column.js";
import { ENCODING } from "./header.js";
import type { Page } from "./pages.js";
import { readRuns } from "./runs.js";
import { decodeValues } from "./values.js";

/** What all the pages of a column share. */
export interface ColumnCoding {
  element: SchemaElement;
  /** A row has a value if it is defined to this depth. */
  depth: number;
  cellOf: (value: unknown) => RawCell;
}

type Unpack = NonNullable<Compressors["SNAPPY"]>;

/** Reads the pages of one column, without lists, in one group of rows. */
export class ChunkReader {
  dictionary: RawCell[] = [];
  private readonly kind: string;
  private readonly column: ColumnCoding;
  private readonly unpack: Unpack;

  constructor(kind: string, column: ColumnCoding, unpack: Unpack) {
    this.kind = kind;
    this.column = column;
    this.unpack = unpack;
  }

  /** A cell for each of the page's rows, of which a dictionary has none. */
  async cellsOf(page: Page): Promise<RawCell[]> {
    const { levels, data } = this.open(page);
    if (page.isDictionary) {
      this.dictionary = await this.decode(data, ENCODING.plain, page.values);
      return [];
    }
    const full = this.column.depth;
    const depths = readRuns(levels, 32 - Math.clz32(full), page.values);
    const present = depths.reduce((sum, depth) => sum + Number(depth === full), 0);
    const cells = await this.decode(data, page.encoding, present);
    if (present === page.values) return cells;
    let next = 0;
    return Array.from(depths, (depth) => (depth === full ? cells[next++] : null));
  }

  private unpacked(bytes: Uint8Array, size: number): Cursor {
    const data = new Cursor(size > 0 ? this.unpack(bytes, size) : new Uint8Array(), this.kind);
    if (data.left !== size) throw data.damaged("a page does not unpack");
    return data;
  }

  /** A page's two parts. Version 1 compresses them together, and version 2 only the second. */
  private open({ body, size, second, isDictionary }: Page): { levels: Cursor; data: Cursor } {
    if (!second) {
      const data = this.unpacked(body, size);
      const hasLevels = !isDictionary && this.column.depth > 0;
      return { levels: data.part(hasLevels ? data.unsigned(4) : 0), data };
    }
    const rest = new Cursor(body, this.kind).seek(second.repetitions);
    const levels = rest.part(second.definitions);
    const left = size - rest.at;
    return { levels, data: second.isPacked ? this.unpacked(rest.take(rest.left), left) : rest };
  }

  private async decode(data: Cursor, encoding: number, count: number): Promise<RawCell[]> {
    if (count === 0) return [];
    if (encoding === ENCODING.dictionary || encoding === ENCODING.plainDictionary) {
      const { dictionary } = this;
      return Array.from(readRuns(data, data.unsigned(1), count), (index) => {
        if (index >= dictionary.length) throw data.damaged("a value is not in its dictionary");
        return dictionary[index];
      });
    }
    const { element, cellOf } = this.column;
    if (encoding === ENCODING.runs) {
      const bits = readRuns(data.part(data.unsigned(4)), 1, count);
      return Array.from(bits, (bit) => cellOf(bit === 1));
    }
    const values = await decodeValues(data.take(data.left), encoding, count, element);
    if (values.length !== count) throw data.damaged("a page does not match its column");
    return Array.from(values, cellOf);
  }
}
