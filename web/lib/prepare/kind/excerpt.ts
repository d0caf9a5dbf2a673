// Some rows of every column, in use or not, in order. Ranks keep the checks blind to scales and tails.
import { BnnwError } from "../../error.js";
import type { EstimateOptions, Level } from "../../options.js";
import type { Remedy } from "../../result/types.js";
import { Random } from "../../simulate/random.js";
import { type Columns, type InputColumn, isNumbers } from "../columns.js";
import { factorOf, sortLevels } from "../levels.js";

export interface Ranked {
  name: string;
  source: InputColumn;
  /** Numbers, or the places of levels. NaN where missing. */
  values: Float64Array;
  /** The different values as the user knows them, ascending, and the rows that have each. */
  levels: Level[];
  groups: number[][];
  /** Mid-ranks within plus and minus a half. NaN where missing. */
  ranks: Float64Array;
  /** Whether it could name things: text, or whole numbers. */
  isWhole: boolean;
}

export interface Excerpt {
  rowCount: number;
  /** In the table's order. */
  columns: Ranked[];
  treatment: Ranked;
  outcomes: Ranked[];
  covariates: Ranked[];
  /** Covariates, and columns without a role. */
  free: Ranked[];
  options: EstimateOptions;
}

/** Of a wider table, the columns in use and then the first. */
const MOST_COLUMNS = 200;

/** Enough that some hundreds of pairs are drawn whole, if the table's rows come in pairs. */
function drawRows(rows: Int32Array): Int32Array {
  const wanted = Math.max(5000, 25 * Math.sqrt(rows.length));
  const random = new Random(1);
  return rows.length <= wanted ? rows : rows.filter(() => random.uniform() * rows.length < wanted);
}

function ranked(source: InputColumn, every: Int32Array): Ranked {
  const factor = isNumbers(source) ? undefined : factorOf(source, every);
  const words = factor && !isNumbers(source) ? sortLevels(factor.levels, source) : undefined;
  const places = new Map<unknown, number>(words?.map((word, place) => [word, place]));
  const values = new Float64Array(every.length);
  const rowsAt = new Map<number, number[]>();
  for (let row = 0; row < values.length; row++) {
    const cell = source.values[row];
    values[row] = words ? (places.get(cell) ?? Number.NaN) : (cell as number);
    if (!Number.isFinite(values[row])) values[row] = Number.NaN;
    else if (!rowsAt.get(values[row])?.push(row)) rowsAt.set(values[row], [row]);
  }
  const sorted = Array.from(Float64Array.from(rowsAt.keys()).sort());
  const groups = sorted.map((value) => rowsAt.get(value) as number[]);
  const present = groups.reduce((sum, { length }) => sum + length, 0);
  const ranks = new Float64Array(values.length).fill(Number.NaN);
  let below = 0;
  for (const group of groups) {
    for (const row of group) ranks[row] = (below + group.length / 2) / present - 0.5;
    below += group.length;
  }
  const isWhole = source.type !== "date" && sorted.every(Number.isInteger);
  return { name: source.name, source, values, levels: words ?? sorted, groups, ranks, isWhole };
}

/** `roles` are the columns in use that are no covariates. */
export function excerptOf(
  table: Columns,
  rows: Int32Array,
  roles: { name: string; type?: string }[],
  covariates: string[],
  options: EstimateOptions,
): Excerpt {
  const drawn = drawRows(rows);
  const every = drawn.map((_, at) => at);
  const taken = new Map(roles.map((column) => [column.name, column]));
  const wanted = new Set(
    [...new Set([...taken.keys(), ...covariates, ...table.names])].slice(
      0,
      taken.size + MOST_COLUMNS,
    ),
  );
  const columns = table.names.flatMap((name) => {
    if (!wanted.has(name)) return [];
    try {
      const use = taken.get(name)?.type === "number" ? "amount" : "other";
      return ranked(table.get(name, use, drawn), every);
    } catch (error) {
      // A column that cannot be read is refused only if it is used.
      if (error instanceof BnnwError) return [];
      throw error;
    }
  });
  const named = (name: string): Ranked[] => columns.filter((column) => column.name === name);
  const free = columns.filter(({ name, groups }) => !taken.has(name) && groups.length > 1);
  return {
    rowCount: drawn.length,
    columns,
    treatment: named(options.treatment)[0],
    outcomes: [options.outcome].flat().flatMap(named),
    covariates: free.filter(({ name }) => covariates.includes(name)),
    free,
    options,
  };
}

/** The count, mean and variance of those of the rows' values that are there. */
export function momentsOf(
  values: Float64Array,
  rows: Iterable<number>,
): { count: number; mean: number; variance: number } {
  let [count, total, squares] = [0, 0, 0];
  for (const row of rows) {
    if (Number.isNaN(values[row])) continue;
    count++;
    total += values[row];
    squares += values[row] ** 2;
  }
  const variance = Math.max(0, squares - total ** 2 / count) / (count - 1);
  return { count, mean: total / count, variance };
}

/** A remedy that gives columns new roles, and drops the options that cannot go with these. */
export function recast(
  { covariates, options }: Excerpt,
  label: string,
  set: NonNullable<Remedy["set"]>,
  moved: Ranked[],
  lacks: readonly (keyof EstimateOptions)[] = [],
): Remedy {
  const unset = lacks.filter((option) => options[option] !== undefined);
  const leaveOut = covariates.filter((column) => moved.includes(column)).map(({ name }) => name);
  return {
    label,
    set,
    ...(unset.length > 0 && { unset }),
    ...(leaveOut.length > 0 && { leaveOut }),
  };
}
