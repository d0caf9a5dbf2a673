// Says which parts of a result are tables, vectors and so on, by its schema and its values. The
// clients only build what they are told to, so a new field needs nothing from them.
import * as v from "valibot";
import { isRecord } from "../../web/lib/table/rules.js";
import { clientOptions } from "./options.js";
import { snakeCase } from "./syntax.js";

type Scalar = number | string | boolean | null;
type Schema = v.GenericSchema & {
  entries?: Record<string, Schema>;
  item?: Schema;
  value?: Schema;
  wrapped?: Schema;
  options?: unknown[];
  getter?(value: unknown): Schema;
};

export type Shaped =
  | Scalar
  /** "rows" has a value for each row of the input. */
  | { kind: "vector" | "rows"; type: "number" | "string" | "boolean" | "mixed"; values: Scalar[] }
  | { kind: "matrix"; values: number[][] }
  | { kind: "list"; values: Shaped[] }
  /** The names of a "record" are the user's own. The values of a "table" are its columns. */
  | { kind: "fields" | "record" | "table"; names: string[]; values: Shaped[] };

const isScalar = (value: unknown): value is Scalar => value === null || typeof value !== "object";

/** The schema without its wrappers, and of a union the side that this value takes. */
function narrowed(schema: Schema | undefined, value: unknown): Schema | undefined {
  const inner =
    schema?.type === "union" || schema?.type === "variant"
      ? (schema.options as Schema[]).find((option) => v.is(option, value))
      : (schema?.wrapped ?? schema?.getter?.(value));
  return inner ? narrowed(inner, value) : schema;
}

function vectorOf(values: Scalar[], item: Schema | undefined): Extract<Shaped, { type: string }> {
  const types = new Set<string>();
  for (const value of values) if (value !== null) types.add(typeof value);
  const declared = narrowed(item, null)?.type ?? "number";
  const [type = { string: "string", picklist: "string", boolean: "boolean" }[declared]] = types;
  return { kind: "vector", type: types.size > 1 ? "mixed" : ((type ?? "number") as never), values };
}

/** An optional column is there only if some row has it. */
function tableOf(rows: Record<string, unknown>[], item: Schema | undefined): Shaped {
  const entries = narrowed(item, rows[0])?.entries ?? {};
  const present = new Set(rows.flatMap(Object.keys));
  const declared = Object.keys(entries).filter(
    (name) => present.has(name) || entries[name].type !== "optional",
  );
  const names = [...new Set([...declared, ...present])];
  const values = names.map((name): Shaped => {
    const cells = rows.map((row) => row[name] ?? null);
    if (cells.every(isScalar)) return vectorOf(cells, entries[name]);
    return { kind: "list", values: cells.map((cell) => shaped(cell, entries[name])) };
  });
  return { kind: "table", names: names.map(snakeCase), values };
}

function listOf(items: unknown[], item: Schema | undefined, inputRows?: number): Shaped {
  if (items.length > 0 ? items.every(isRecord) : narrowed(item, null)?.entries) {
    return tableOf(items as Record<string, unknown>[], item);
  }
  if (items.every(isScalar)) {
    // Any row may have been dropped, so values by row can be null, as draws cannot.
    const isByRow = items.length === inputRows && item?.type === "nullable";
    return { ...vectorOf(items, item), ...(isByRow && { kind: "rows" }) };
  }
  const { length } = items[0] as unknown[];
  const isMatrix =
    item?.item?.type === "number" && items.every((row) => (row as unknown[]).length === length);
  if (isMatrix) return { kind: "matrix", values: items as number[][] };
  return { kind: "list", values: items.map((each) => shaped(each, item, inputRows)) };
}

/** An optional field that is absent is null, so that asking for it is no error. */
export function shaped(value: unknown, declared?: Schema, inputRows?: number): Shaped {
  if (value === undefined || isScalar(value)) return value ?? null;
  const schema = narrowed(declared, value);
  if (Array.isArray(value)) return listOf(value, schema?.item, inputRows);
  const object = value as Record<string, unknown>;
  const { entries } = schema ?? {};
  const names = Object.keys({ ...entries, ...object });
  const values = names.map((name) =>
    // The schema leaves the settings' inner parts to the options' description.
    name === "tuning" && entries
      ? shaped(clientOptions({ tuning: object.tuning }).tuning)
      : shaped(object[name], entries?.[name] ?? schema?.value, inputRows),
  );
  if (!entries) return { kind: "record", names, values };
  return { kind: "fields", names: names.map(snakeCase), values };
}
