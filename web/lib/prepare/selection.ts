// Which rows enter the analysis, and why the others do not.
import { listed } from "../description/effects.js";
import { BnnwError } from "../error.js";
import type { EstimateOptions } from "../options.js";
import type { DropReason, RowCounts, Warning } from "../result/types.js";
import { locateRow } from "../table/assemble.js";
import { finite, type Rule, rule, whole } from "../table/rules.js";
import { count, grouped, show } from "../table/wording.js";
import { type InputColumn, isNumbers, type Numbers } from "./columns.js";
import { duplicateRows } from "./duplicates.js";
import { gather, isAbsent, refuseCell } from "./rows.js";
import { isDose } from "./treatment.js";
import type { Filter } from "./where.js";

export interface RoleColumns {
  treatment: InputColumn;
  outcome: InputColumn;
  /** A row is used if it has any outcome. */
  furtherOutcomes?: InputColumn[];
  instrument?: InputColumn;
  weights?: Numbers;
  frequency?: Numbers;
  cluster?: InputColumn;
  unit?: InputColumn;
  time?: InputColumn;
}

export interface Selection {
  /** The rows of the population. Some may lack an outcome, and count as dropped. */
  sourceRows: Int32Array;
  rows: RowCounts;
  /** The input rows that count as dropped, by reason. */
  leftOut: Record<DropReason, number[]>;
}

/** Past this share of rows dropped, the rest may no longer stand for the whole. */
const NOTABLE_LOSS = 0.1;

const WEIGHT = rule(
  "Sampling weights must be finite, and 0 or more.",
  (value) => finite.accepts(value) && Number(value) >= 0,
);
const COUNT = rule(
  'Counts must be whole numbers from 0; sampling weights go in the option "weights".',
  (value) => whole.accepts(value) && Number(value) >= 0,
);

function checked({ name, values }: Numbers, row: number, { accepts, expects }: Rule): number {
  if (accepts(values[row])) return values[row];
  const found = Number.isNaN(values[row]) ? "no value" : String(values[row]);
  refuseCell(name, found, row, `${expects} Correct or drop that row.`);
}

/** A survey leaves the weight blank for those outside the part of it that the weight is for. */
function refuseBlankWeight(
  { name, values }: Numbers,
  row: number,
  { where }: EstimateOptions,
): never {
  const blank = Array.from(values).filter(Number.isNaN).length;
  const label = `Leave out the rows without ${show(name)}`;
  throw new BnnwError(
    "invalid-value",
    `Column ${show(name)} has no value in ${locateRow(row)}, and in ${count(blank, "row")} in all. Sampling ` +
      "weights are often blank for those outside the sample that they are for. If so, keep the rows " +
      'whose weight is 0 or more, with the option "where". If not, fill them in.',
    { remedies: [{ label, set: { where: { ...where, [name]: { min: 0 } } } }] },
  );
}

function reasonFor(
  columns: RoleColumns,
  row: number,
  options: EstimateOptions,
): DropReason | undefined {
  const {
    treatment,
    outcome,
    furtherOutcomes = [],
    instrument,
    weights,
    frequency,
    cluster,
    unit,
    time,
  } = columns;
  if (unit && time && (isAbsent(unit.values[row]) || isAbsent(time.values[row])))
    return "missing-unit-or-time";
  // In a panel, a unit that is never treated has no first treated period.
  if (!unit && isAbsent(treatment.values[row])) return "missing-treatment";
  if (instrument && isAbsent(instrument.values[row])) return "missing-instrument";
  if (isAbsent(outcome.values[row]) && furtherOutcomes.every(({ values }) => isAbsent(values[row])))
    return "missing-outcome";
  if (weights && Number.isNaN(weights.values[row])) refuseBlankWeight(weights, row, options);
  if (weights && checked(weights, row, WEIGHT) === 0) return "zero-weight";
  if (frequency && checked(frequency, row, COUNT) === 0) return "zero-frequency";
  if (cluster && isAbsent(cluster.values[row])) return "missing-cluster";
  return undefined;
}

/** Of the rows without an outcome, those that others can stand for. */
function represented(
  { treatment, weights, frequency, cluster }: RoleColumns,
  { treatmentType }: EstimateOptions,
  used: Int32Array,
  lost: number[],
): number[] {
  if (lost.length === 0) return lost;
  const onCurve =
    isNumbers(treatment) &&
    isDose(gather(treatment.values, used, new Float64Array(used.length)), treatmentType);
  const seen = new Set<unknown>();
  if (!onCurve) for (const row of used) seen.add(treatment.values[row]);
  return lost.filter(
    (row) =>
      (onCurve ? Number.isFinite(treatment.values[row]) : seen.has(treatment.values[row])) &&
      (!weights || (weights.values[row] > 0 && WEIGHT.accepts(weights.values[row]))) &&
      (!frequency || (frequency.values[row] > 0 && COUNT.accepts(frequency.values[row]))) &&
      !(cluster && isAbsent(cluster.values[row])),
  );
}

function refuseEmpty({ treatment, outcome, ...others }: RoleColumns, rows: number): never {
  const needs = [
    others.instrument && " with an instrument",
    others.weights && " with a weight above 0",
    others.frequency && " with a count above 0",
    others.cluster && " with a cluster id",
  ];
  throw new BnnwError(
    "too-few-rows",
    `Of ${count(rows, "row")}, none has both a treatment in ${show(treatment.name)} and an ` +
      `outcome in ${show(outcome.name)}${needs.filter(Boolean).join(" and")}. ` +
      "Check that these are the right columns.",
  );
}

/** A row that equals an earlier one in all of `compared` is left out. */
export function selectRows(
  columns: RoleColumns,
  filter: Filter | undefined,
  options: EstimateOptions,
  compared?: InputColumn[],
): Selection {
  const total = columns.treatment.values.length;
  const kept = new Int32Array(total);
  const leftOut: Selection["leftOut"] = {
    filtered: [],
    duplicate: [],
    "missing-unit-or-time": [],
    "missing-treatment": [],
    "missing-instrument": [],
    "missing-outcome": [],
    "zero-weight": [],
    "zero-frequency": [],
    "missing-cluster": [],
    "not-compared": [],
  };
  const wanted = compared && kept.map((_, row) => row).filter((row) => !filter?.removed[row]);
  const isCopy = compared && wanted && duplicateRows(compared, wanted);
  let used = 0;
  for (let row = 0; row < total; row++) {
    const reason = filter?.removed[row]
      ? "filtered"
      : isCopy?.[row]
        ? "duplicate"
        : reasonFor(columns, row, options);
    if (reason) leftOut[reason].push(row);
    else kept[used++] = row;
  }
  if (used === 0) refuseEmpty(columns, total - leftOut.filtered.length);

  const reasons = (Object.keys(leftOut) as DropReason[])
    .map((reason) => ({ reason, count: leftOut[reason].length }))
    .filter((entry) => entry.count > 0);
  const complete = kept.subarray(0, used);
  const { frequency } = columns;
  const rows: RowCounts = {
    used,
    dropped: total - used,
    reasons,
    ...(filter && { conditions: filter.conditions }),
    ...(frequency && { people: complete.reduce((sum, row) => sum + frequency.values[row], 0) }),
  };
  const { missingOutcomes = options.method === "unadjusted" ? "drop" : "adjust" } = options;
  const lost = leftOut["missing-outcome"];
  // A panel's row without an outcome still says when treatment began.
  if ((missingOutcomes === "drop" && !columns.unit) || lost.length === 0)
    return { sourceRows: complete, rows, leftOut };
  const staying = represented(columns, options, complete, lost);
  kept.set(staying, used);
  return { sourceRows: kept.subarray(0, used + staying.length).sort(), rows, leftOut };
}

export function lossWarnings({ sourceRows, rows: { used, reasons } }: Selection): Warning[] {
  const incomplete = reasons.filter(({ reason }) => reason.startsWith("missing"));
  const withUsed = (entries: typeof reasons): number =>
    entries.reduce((sum, entry) => sum + entry.count, used);
  const total = withUsed(reasons.filter(({ reason }) => reason !== "filtered"));
  const lost = withUsed(incomplete) - sourceRows.length;
  if (lost <= NOTABLE_LOSS * total) return [];
  const lacks = (wanted: DropReason): boolean => incomplete.some(({ reason }) => reason === wanted);
  const lacking = listed(
    [
      lacks("missing-unit-or-time") ? "the unit, the time" : "the treatment",
      ...(lacks("missing-instrument") ? ["the instrument"] : []),
      "the outcome",
      ...(lacks("missing-cluster") ? ["the cluster id"] : []),
    ],
    " or ",
  );
  const message =
    `${grouped(lost)} of ${count(total, "row")} lack ${lacking} and were dropped. The estimate ` +
    "describes the rest; check whether the dropped rows differ from them.";
  return [{ code: "rows-dropped", message }];
}
