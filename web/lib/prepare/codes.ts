// What the options `missingCodes` and `categorical` say about the numbers in a column.
import { BnnwError } from "../error.js";
import type { EstimateOptions, Level } from "../options.js";
import { show, suggest } from "../table/wording.js";
import { type Columns, type InputColumn, isNumbers } from "./columns.js";
import { lotsOf } from "./roles.js";

export function checkNames(option: string, named: readonly string[], names: string[]): void {
  const unknown = named.find((name) => !names.includes(name));
  if (unknown === undefined) return;
  throw new BnnwError(
    "unknown-column",
    `There is no column ${show(unknown)}, which the option "${option}" names. ` +
      suggest(unknown, names, "columns"),
  );
}

function without(column: InputColumn, codes: readonly Level[]): InputColumn {
  if (isNumbers(column)) {
    const numbers = new Set(codes.filter((code) => String(code).trim() !== "").map(Number));
    const values = Float64Array.from(column.values, (x) => (numbers.has(x) ? Number.NaN : x));
    return { ...column, values };
  }
  const words = new Set(codes.map(String));
  const values = column.values.map((cell) => (words.has(String(cell)) ? null : cell));
  return { ...column, values } as InputColumn;
}

/** The columns, with each one's own codes made missing. */
export function withoutCodes(
  columns: Columns,
  { missingCodes = {} }: Pick<EstimateOptions, "missingCodes">,
): Columns {
  const codesOf = new Map(Object.entries(missingCodes));
  checkNames("missingCodes", [...codesOf.keys()], columns.names);
  return {
    ...columns,
    get(name, use, rows) {
      const codes = codesOf.get(name);
      const column = columns.get(name, use, rows);
      return codes ? without(column, codes) : column;
    },
  };
}

/** The columns whose numbers are codes. One that is not a covariate now may stay on the list. */
export function codedColumns(names: string[], options: EstimateOptions): Set<string | undefined> {
  const { categorical = [], treatment, weights, frequency, cluster, strata } = options;
  checkNames("categorical", categorical, names);
  const other = categorical.find((name) => [treatment, weights, frequency].includes(name));
  if (other !== undefined) {
    const hint = other === treatment ? ', and set the option "treatmentType" to "discrete"' : "";
    throw new BnnwError(
      "invalid-option",
      `The option "categorical" is for covariates and outcomes, and ${show(other)} has another role. ` +
        `Take it off the list${hint}.`,
    );
  }
  return new Set([...categorical, cluster, strata, lotsOf(options).blocks]);
}
