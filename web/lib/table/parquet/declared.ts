// Parquet has no type for durations or categories. Arrow and pandas declare them beside the schema.
import type { FileMetaData } from "hyparquet";

/** The column in which pandas keeps row labels that have no name. */
export const UNNAMED_INDEX = /^__index_level_\d+__$/;

export interface Declared {
  categories?: "ordered" | "unordered";
  /** Set for a duration. */
  ticksPerSecond?: number;
}

type Columns = Map<string, Declared>;

/** In the order of Arrow's TimeUnit. */
const TICKS = { s: 1, ms: 1e3, us: 1e6, ns: 1e9 };
const ARROW_DURATION = 18;

interface PandasColumn {
  field_name: string;
  pandas_type: string;
  numpy_type?: string;
  metadata?: { ordered?: boolean };
}

function fromPandas(json: string, found: Columns): void {
  for (const column of JSON.parse(json).columns as PandasColumn[]) {
    const unit = /^timedelta64\[(\w+)\]/.exec(column.numpy_type ?? "")?.[1];
    if (unit) found.set(column.field_name, { ticksPerSecond: TICKS[unit as keyof typeof TICKS] });
    if (column.pandas_type !== "categorical") continue;
    found.set(column.field_name, {
      categories: column.metadata?.ordered ? "ordered" : "unordered",
    });
  }
}

/** A FlatBuffers message. Slots are numbered as in Arrow's Message.fbs and Schema.fbs. */
function fromArrow(base64: string, found: Columns): void {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const view = new DataView(bytes.buffer);
  const follow = (at: number): number => at && at + view.getUint32(at, true);
  /** Where a table keeps a field, or 0 if it has its default. */
  const slot = (table: number, index: number): number => {
    const slots = table - view.getInt32(table, true);
    const entry = 4 + 2 * index;
    const offset = entry < view.getUint16(slots, true) ? view.getUint16(slots + entry, true) : 0;
    return offset && table + offset;
  };
  const small = (at: number, otherwise: number): number => (at ? bytes[at] : otherwise);
  // A damaged message may point to the same fields again and again.
  let budget = 10 * bytes.length;
  const visit = (list: number, prefix: string): void => {
    for (let at = 1; list && at <= view.getUint32(list, true) && budget > 0; at++) {
      const field = follow(list + 4 * at);
      const [text, type, dictionary, children] = [0, 3, 4, 5].map((i) => follow(slot(field, i)));
      const spelling = bytes.subarray(text + 4, text + 4 + (text && view.getUint32(text, true)));
      const name = prefix + new TextDecoder().decode(spelling);
      budget -= name.length + 10;
      if (small(slot(field, 2), 0) === ARROW_DURATION) {
        found.set(name, { ticksPerSecond: Object.values(TICKS)[small(slot(type, 0), 1)] });
      } else if (dictionary) {
        found.set(name, { categories: small(slot(dictionary, 2), 0) ? "ordered" : "unordered" });
      }
      visit(children, `${name}.`);
    }
  };
  const message = follow(view.getInt32(0, true) === -1 ? 8 : 4);
  visit(follow(slot(follow(slot(message, 2)), 1)), "");
}

/** By each column's dotted name. */
export function declaredColumns({ key_value_metadata: entries }: FileMetaData): Columns {
  const found: Columns = new Map();
  // Arrow comes last, since it gives the unit in which a duration was stored.
  for (const [name, read] of Object.entries({ pandas: fromPandas, "ARROW:schema": fromArrow })) {
    const value = entries?.find(({ key }) => key === name)?.value;
    try {
      if (value) read(value, found);
    } catch {
      // The table is whole without it.
    }
  }
  return found;
}
