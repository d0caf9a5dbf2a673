import type { Prepared } from "../prepare/prepare.js";
import { locateRow } from "../table/assemble.js";
import { list } from "../table/wording.js";
import type { Finding } from "./remedies.js";
import type { EstimandKey } from "./types.js";

/** `bnnw::Warning`. */
export interface CoreWarning {
  code: string;
  message: string;
  about: EstimandKey | null;
  columns: string[];
  values: Float64Array;
  /** Of the sample, one for each value. */
  rows: number[];
}

export function findingOf(warning: CoreWarning, { sourceRows, words = {} }: Prepared): Finding {
  const { code, about, columns, values, rows } = warning;
  const places = list(rows.map((row) => locateRow(sourceRows[row])));
  // The core knows the groups of a yes-or-no column as false and true.
  const message = warning.message.replace(
    /"([^"]*)" = (false|true)\b/g,
    (all, name: string, truth) =>
      Object.hasOwn(words, name) ? `"${name}" = ${words[name][Number(truth === "true")]}` : all,
  );
  return {
    code,
    message: rows.length > 0 ? `${message} See ${places}.` : message,
    ...about,
    ...(columns.length > 0 && { columns }),
    ...(values.length > 0 && { values: [...values] }),
  };
}
