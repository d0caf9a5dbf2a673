// The columns that say how rows were sampled, and how their treatment came about.
import { BnnwError } from "../error.js";
import type { EstimateOptions, Level } from "../options.js";
import type { CoreColumn, CoreSample } from "../runtime/core.js";
import { count, show, showAll } from "../table/wording.js";
import { type Columns, type InputColumn, isNumbers } from "./columns.js";
import {
  asCategories,
  type Category,
  controlFirst,
  evidentControl,
  type Factor,
  factorOf,
} from "./levels.js";
import { lotsOf } from "./roles.js";
import { clusterNumbers, finiteValues, isAbsent, refuseCell } from "./rows.js";
import { requireNumbers } from "./treatment.js";

type Design = Pick<CoreSample, "clusters" | "strata" | "stratumSizes" | "blocks" | "probability">;

function groupsOf(column: InputColumn, rows: Int32Array, noun: string): Factor {
  const factor = factorOf(asCategories(column), rows);
  const lacking = factor.codes.indexOf(-1);
  if (lacking < 0) return factor;
  refuseCell(
    column.name,
    "no value",
    rows[lacking],
    `Every row needs its ${noun}. Fill it in, or leave the row out.`,
  );
}

/**
 * The whole table is the survey. Rows that are not analysed, as those outside a subpopulation, still
 * count among the sampling units of their stratum.
 */
function surveyOf(column: InputColumn, cluster: InputColumn | undefined, rows: Int32Array): Design {
  const { codes: strata, levels } = groupsOf(column, rows, "stratum");
  const places = new Map(levels.map((level, at) => [level, at]));
  const units = levels.map(() => new Set<unknown>());
  for (const [row, stratum] of asCategories(column).values.entries()) {
    const id = cluster ? cluster.values[row] : row;
    if (stratum !== null && !isAbsent(id)) units[places.get(stratum) ?? -1]?.add(id);
  }
  const stratumSizes = Int32Array.from(units, ({ size }) => size);
  if (!cluster) return { clusters: new Int32Array(), strata, stratumSizes };
  const numbers = new Map<number, number>();
  const clusters = clusterNumbers(cluster, rows).map((own, at) => {
    const key = own * levels.length + strata[at];
    return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
  });
  return { clusters, strata, stratumSizes };
}

function blocksOf(column: InputColumn, rows: Int32Array): CoreColumn {
  const { codes, levels } = groupsOf(column, rows, "block");
  return { name: column.name, values: new Float64Array(codes), levels: levels.map(String) };
}

function chancesOf(column: InputColumn, rows: Int32Array): CoreColumn {
  const values = finiteValues(requireNumbers(column, "the chances of treatment"), rows);
  const at = values.findIndex((chance) => !(chance > 0 && chance < 1));
  if (at < 0) return { name: column.name, values, levels: [] };
  const remedy =
    values[at] === 0 || values[at] === 1
      ? 'A row whose treatment was certain has no counterpart. Leave such rows out with the option "where".'
      : "Each row needs a chance above 0 and below 1. Write 50% as 0.5.";
  refuseCell(
    column.name,
    Number.isNaN(values[at]) ? "no value" : `a chance of ${values[at]}`,
    rows[at],
    remedy,
  );
}

export function encodeDesign(
  columns: Columns,
  cluster: InputColumn | undefined,
  rows: Int32Array,
  options: EstimateOptions,
): Design {
  const { blocks, probability } = lotsOf(options);
  return {
    ...(options.strata === undefined
      ? { clusters: cluster ? clusterNumbers(cluster, rows) : new Int32Array() }
      : surveyOf(columns.get(options.strata), cluster, rows)),
    ...(blocks !== undefined && { blocks: blocksOf(columns.get(blocks), rows) }),
    ...(probability !== undefined && {
      probability: chancesOf(columns.get(probability, "amount"), rows),
    }),
  };
}

export interface EncodedInstrument {
  values: Float64Array;
  /** The one without encouragement is first. Null for numbers. */
  levels: Level[] | null;
}

export function encodeInstrument(column: InputColumn, rows: Int32Array): EncodedInstrument {
  if (isNumbers(column)) return { values: finiteValues(column, rows), levels: null };
  const factor = factorOf(column, rows);
  if (factor.levels.length > 2) {
    throw new BnnwError(
      "invalid-data",
      `Instrument ${show(column.name)} has ${count(factor.levels.length, "level")} ` +
        `(${showAll(factor.levels, 5)}), and must have two. Merge levels, or keep two of them with the option "where".`,
    );
  }
  const levels: Category[] = controlFirst(factor.levels, column);
  if (evidentControl(levels) === 1) levels.reverse();
  return {
    values: new Float64Array(factor.codes).map((code) => levels.indexOf(factor.levels[code])),
    levels,
  };
}
