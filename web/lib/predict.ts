import { targetingOf } from "./description/targeting.js";
import { BnnwError } from "./error.js";
import { withoutCodes } from "./prepare/codes.js";
import { columnsOf, type InputColumn } from "./prepare/columns.js";
import { checkResult } from "./result/check.js";
import { byLevel } from "./result/targeting-from-core.js";
import type { EffectModel, Predictions, Result } from "./result/types.js";
import { locateRow } from "./table/assemble.js";
import type { Data } from "./table/types.js";
import { show, suggest } from "./table/wording.js";
import { levelKey, parseBoolean } from "./table/words.js";

type ModelColumn = EffectModel["columns"][number];
type Cell = number | string | boolean;

const MISSING = -1;
const HELD = { number: "numbers", date: "dates", boolean: "yes or no", category: "categories" };

/** Another table may spell a level in another case, or be read as numbers or as yes and no. */
function meaningOf(cell: Cell): Cell {
  const key = levelKey(String(cell));
  return parseBoolean(key) ?? (Number.isFinite(Number(key)) ? Number(key) : key);
}

/** Gives undefined for a cell that the model has no bin for. */
function binFinder(
  { type, cuts, levels }: ModelColumn,
  given: InputColumn,
): (cell: Cell) => number | undefined {
  if (type === "category") {
    const exact = new Map(levels.map((level, at) => [level, at]));
    const alike = new Map(levels.map((level, at) => [meaningOf(level), at]));
    return (cell) => exact.get(String(cell)) ?? alike.get(meaningOf(cell));
  }
  return (cell) => {
    const value = type === "boolean" ? Number(meaningOf(cell)) : cell;
    const fits = type === "boolean" ? value === 0 || value === 1 : given.type === type;
    if (!fits || !Number.isFinite(value)) return undefined;
    return cuts.findLastIndex((cut) => cut <= Number(value)) + 1;
  };
}

function binsOf(column: ModelColumn, given: InputColumn): Int32Array {
  const find = binFinder(column, given);
  return Int32Array.from(given.values as ArrayLike<Cell | null>, (cell, row) => {
    if (cell === null || Number.isNaN(cell)) return MISSING;
    const bin = find(cell);
    if (bin !== undefined) return bin;
    const problem =
      column.type === "category"
        ? `a category that the analysis never saw. ${suggest(String(cell), column.levels, "categories")}`
        : `and in the analysis it held ${HELD[column.type]}.`;
    throw new BnnwError(
      "invalid-value",
      `Column ${show(column.column)} has ${show(cell)} in ${locateRow(row)}, ${problem} ` +
        "Correct it, or leave the cell empty to have it taken as missing.",
    );
  });
}

/**
 * The effect that a result with `targeting` predicts for each row of a table, shaped like
 * `targeting.predictions`. Each is an average over similar rows. Throws a `BnnwError` for an absent
 * column or an unseen category.
 */
export function predictEffects(result: Result, table: Data): Predictions {
  checkResult(result);
  const { model, areas } = targetingOf(result);
  const all = columnsOf(table, model.columns[0].column, []);
  const codes = Object.entries(result.settings.missingCodes ?? {});
  const missingCodes = Object.fromEntries(codes.filter(([name]) => all.names.includes(name)));
  const columns = withoutCodes(all, { missingCodes });
  const bins = model.columns.map((column) => {
    if (columns.names.includes(column.column)) return binsOf(column, columns.get(column.column));
    throw new BnnwError(
      "unknown-column",
      `There is no column ${show(column.column)}, which the predictions need. ` +
        `${suggest(column.column, columns.names, "columns")} If it is not known, add it with ` +
        'empty cells, or estimate again with "targeting.covariates".',
    );
  });
  const levels = areas.map(({ treatment }) => treatment);
  const sums = levels.map(() => new Float64Array(columns.rowCount));
  const products = new Float64Array(columns.rowCount);
  for (const { treatment, coefficient, factors } of model.terms) {
    products.fill(coefficient);
    for (const { column, values } of factors.map((at) => model.factors[at])) {
      const [own, last] = [bins[column], values.length - 1];
      for (let row = 0; row < own.length; row++)
        products[row] *= values[own[row] === MISSING ? last : Math.min(own[row], last - 1)];
    }
    const sum = sums[levels.indexOf(treatment)];
    for (let row = 0; row < sum.length; row++) sum[row] += products[row];
  }
  return byLevel(
    levels,
    sums.map((sum) => Array.from(sum)),
  );
}
