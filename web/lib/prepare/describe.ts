// The sample by arm. It is described here because its arrays then go to the workers.
import { mostLevels } from "../../../core/rules.json";
import type { Level } from "../options.js";
import type { ColumnSummary, DropReason, SampleArm, SampleSummary } from "../result/types.js";
import type { CoreSample } from "../runtime/core.js";
import type { InputColumn } from "./columns.js";

const MOST_SHOWN = 12;
const COMMONEST = 10;
const BATCH_ROWS = 4096;
/** The lowest dose is an arm of its own when it has this share of the people. */
const HEAP = 0.1;

type ArmKey = Pick<SampleArm, "treatment" | "above" | "upTo">;

export interface SampleContext {
  /** As it was given, with the rows that were not used. */
  treatment: InputColumn;
  levels: Level[] | null;
  kind: "levels" | "dose" | "mixed" | "dose-or-mixed";
  leftOut: Record<DropReason, number[]>;
  /** The covariates that hold dates. */
  dates: ReadonlySet<string>;
}

const exactly = (treatment: Level): ArmKey => ({ treatment, above: null, upTo: null });

/** The doses at or below which a third and two thirds of the people lie, beyond any heap. */
function doseArms(doses: Float64Array, people: Float64Array | null, kind: string): ArmKey[] {
  const sorted = doses.slice().sort();
  const atOrBelow = (dose: number): number => {
    let sum = 0;
    for (let row = 0; row < doses.length; row++) if (doses[row] <= dose) sum += people?.[row] ?? 1;
    return sum;
  };
  const reaching = (amount: number): number => {
    if (!people) return sorted[Math.ceil(amount) - 1] + 0;
    let [low, high] = [0, sorted.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (atOrBelow(sorted[middle]) >= amount) high = middle;
      else low = middle + 1;
    }
    return sorted[low] + 0;
  };
  const [lowest, highest] = [sorted[0] + 0, sorted[sorted.length - 1]];
  const [atLowest, all] = [atOrBelow(lowest), atOrBelow(highest)];
  const hasHeap = kind === "mixed" || (kind === "dose-or-mixed" && atLowest >= HEAP * all);
  const start = hasHeap ? atLowest : 0;
  const thirds = [1, 2].map((third) => reaching(start + (third * (all - start)) / 3));
  const ends = [hasHeap ? lowest : null, ...new Set(thirds.filter((cut) => cut < highest)), null];
  const ranges = ends.slice(1).map((upTo, at) => ({ treatment: null, above: ends[at], upTo }));
  return hasHeap ? [exactly(lowest), ...ranges] : ranges;
}

function armsOf({ treatment, outcome, frequency }: CoreSample, { kind, levels }: SampleContext) {
  if (levels) return levels.map(exactly);
  const isComplete = !outcome.includes(Number.NaN);
  const used = (values: Float64Array): Float64Array =>
    isComplete ? values : values.filter((_, row) => !Number.isNaN(outcome[row]));
  if (kind === "levels") return [...new Set(used(treatment))].sort((a, b) => a - b).map(exactly);
  return doseArms(used(treatment), frequency.length > 0 ? used(frequency) : null, kind);
}

/** Finds the arm of a treatment value, or -1. */
function finder(arms: readonly ArmKey[]): (value: unknown) => number {
  const places = new Map<unknown, number>(arms.map(({ treatment }, at) => [treatment, at]));
  places.delete(null);
  const holds = ({ treatment, above, upTo }: ArmKey, dose: number): boolean =>
    treatment === null && dose > (above ?? -Infinity) && dose <= (upTo ?? Infinity);
  return (value) => {
    if (typeof value !== "number") return places.get(value) ?? -1;
    for (let at = 0; at < arms.length; at++) {
      if (arms[at].treatment === value || holds(arms[at], value)) return at;
    }
    return -1;
  };
}

/** One arm's rows among a few thousand, so that a column is read from memory only once. */
interface Batch {
  arm: number;
  rows: Int32Array;
  /** Null if each is one person. */
  people: Float64Array | null;
}

/** A row without an outcome has no people here. */
interface Rows {
  armOf: Uint8Array;
  batches: Batch[];
  people: Float64Array;
  sizes: number[];
}

type Figures = Omit<ColumnSummary, "column">;

/** Adds the people without a value, and the others' values and their squares, about `origin`. */
function addMoments(
  moments: Float64Array,
  values: Float64Array,
  { rows, people }: Batch,
  origin: number,
): void {
  let missing = moments[0];
  let sum = moments[1];
  let squares = moments[2];
  for (let at = 0; at < rows.length; at++) {
    const value = values[rows[at]] - origin;
    const count = people ? people[at] : 1;
    if (Number.isNaN(value)) missing += count;
    else {
      sum += count * value;
      squares += count * value * value;
    }
  }
  moments[0] = missing;
  moments[1] = sum;
  moments[2] = squares;
}

function isBinary(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) {
    if (Math.abs(values[row] * (values[row] - 1)) > 0) return false;
  }
  return true;
}

function batchesOf(armOf: Uint8Array, people: Float64Array, arms: number): Batch[] {
  const batches: Batch[] = [];
  const lists = Array.from(
    { length: arms },
    () => new Int32Array(Math.min(BATCH_ROWS, armOf.length)),
  );
  for (let first = 0; first < armOf.length; first += BATCH_ROWS) {
    const counts = new Int32Array(arms);
    let areSingle = true;
    for (let row = first; row < Math.min(first + BATCH_ROWS, armOf.length); row++) {
      if (people[row] > 0) lists[armOf[row]][counts[armOf[row]]++] = row;
      areSingle &&= people[row] <= 1;
    }
    lists.forEach((list, arm) => {
      const rows = list.slice(0, counts[arm]);
      batches.push({
        arm,
        rows,
        people: areSingle ? null : Float64Array.from(rows, (row) => people[row]),
      });
    });
  }
  return batches;
}

function ofNumbers(values: Float64Array, { batches, people, sizes }: Rows): Figures {
  // Sums about a value of the column keep their precision when the mean dwarfs the spread.
  const origin = values.find((value, row) => people[row] > 0 && !Number.isNaN(value)) ?? 0;
  const moments = sizes.map(() => new Float64Array(3));
  for (const batch of batches) addMoments(moments[batch.arm], values, batch, origin);
  const [missing, sums, squares] = [0, 1, 2].map((kind) => moments.map((own) => own[kind]));
  const counts = sizes.map((size, arm) => size - missing[arm]);
  const deviation = (count: number, arm: number): number =>
    Math.sqrt(Math.max(0, squares[arm] - sums[arm] * (sums[arm] / count)) / (count - 1));
  return {
    kind: isBinary(values) ? "binary" : "number",
    missing,
    means: counts.map((count, arm) => (count > 0 ? origin + sums[arm] / count : null)),
    standardDeviations: counts.map((count, arm) => (count > 1 ? deviation(count, arm) : null)),
    levels: [],
    otherLevels: 0,
  };
}

function ofCategory(codes: Float64Array, names: string[], { armOf, people, sizes }: Rows): Figures {
  const arms = sizes.length;
  const counts = new Float64Array((names.length + 1) * arms);
  const totals = new Float64Array(names.length + 1);
  for (let row = 0; row < codes.length; row++) {
    const code = Number.isNaN(codes[row]) ? names.length : codes[row];
    counts[code * arms + armOf[row]] += people[row];
    totals[code] += people[row];
  }
  const byArm = (code: number): number[] => [...counts.subarray(code * arms, (code + 1) * arms)];
  const held = [...names.keys()].filter((code) => totals[code] > 0);
  const commonest = [...held].sort((a, b) => totals[b] - totals[a]).slice(0, COMMONEST);
  const shown = held.length > MOST_SHOWN ? commonest.sort((a, b) => a - b) : held;
  return {
    kind: "category",
    missing: byArm(names.length),
    means: [],
    standardDeviations: [],
    levels: shown.map((code) => ({ level: names[code], counts: byArm(code) })),
    otherLevels: held.length - shown.length,
  };
}

/** Undefined for more levels than the core will take. With an instrument, the arms are its levels. */
export function describeSample(
  given: CoreSample,
  context: SampleContext,
): SampleSummary | undefined {
  const { outcomeName: name, outcomeLevels: levels = [], furtherOutcomes = [] } = given;
  const sample = {
    ...given,
    treatment: given.instrument?.values ?? given.treatment,
    // It is NaN only where a row has no outcome at all.
    outcome: furtherOutcomes.reduce(
      (any, { values }) => any.map((own, row) => (Number.isNaN(own) ? values[row] : own)),
      given.outcome,
    ),
  };
  const keys = armsOf(sample, context);
  if (keys.length > mostLevels) return undefined;
  const find = finder(keys);
  const { treatment, outcome, frequency } = sample;
  const { length } = treatment;
  const arms = keys.map((key): SampleArm => ({ ...key, rows: 0, people: 0, dropped: [] }));
  const [armOf, people] = [new Uint8Array(length), new Float64Array(length)];
  for (let row = 0; row < length; row++) {
    if (Number.isNaN(outcome[row])) continue;
    armOf[row] = context.levels ? treatment[row] : find(treatment[row]);
    people[row] = frequency.length > 0 ? frequency[row] : 1;
    arms[armOf[row]].rows++;
    arms[armOf[row]].people += people[row];
  }
  for (const [reason, lost] of Object.entries(context.leftOut) as [DropReason, number[]][]) {
    const counts = new Int32Array(arms.length + 1);
    for (const row of lost) counts[1 + find(context.treatment.values[row])]++;
    arms.forEach(({ dropped }, at) => {
      if (counts[1 + at] > 0) dropped.push({ reason, count: counts[1 + at] });
    });
  }

  const rows = {
    armOf,
    batches: batchesOf(armOf, people, arms.length),
    people,
    sizes: arms.map((arm) => arm.people),
  };
  const covariates = sample.covariateNames.map((column, at): ColumnSummary => {
    const values = sample.covariates.subarray(at * length, (at + 1) * length);
    const names = sample.covariateLevels[at];
    if (names.length > 0) return { column, ...ofCategory(values, names, rows) };
    return {
      column,
      ...ofNumbers(values, rows),
      ...(context.dates.has(column) && { kind: "date" }),
    };
  });
  const outcomes = [{ name, values: given.outcome, levels }, ...furtherOutcomes].map((own) => ({
    column: own.name,
    ...(own.levels.length > 0
      ? ofCategory(own.values, own.levels, rows)
      : ofNumbers(own.values, rows)),
  }));
  return { arms, outcome: outcomes[0], ...(outcomes.length > 1 && { outcomes }), covariates };
}
