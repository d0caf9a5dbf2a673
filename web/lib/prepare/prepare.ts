import { OPTION_NAMES, OPTIONS } from "../description/options.js";
import { askedOf } from "../description/targeting.js";
import type { EstimateOptions, Level, TargetingOptions } from "../options.js";
import type { RowCounts, SampleSummary, Warning } from "../result/types.js";
import type { CoreOptions, CoreSample } from "../runtime/core.js";
import { checkShape } from "../table/limits.js";
import { isRecord } from "../table/rules.js";
import type { Data } from "../table/types.js";
import type { Use } from "./amounts.js";
import { checkOptions } from "./check-options.js";
import { codedColumns, withoutCodes } from "./codes.js";
import { type Columns, columnsOf, type InputColumn, type Numbers } from "./columns.js";
import { countWarnings } from "./counts.js";
import { encodeCovariates } from "./covariates.js";
import { describeSample, type SampleContext } from "./describe.js";
import { encodeDesign, encodeInstrument } from "./design.js";
import { idWarnings } from "./ids.js";
import { excerptOf } from "./kind/excerpt.js";
import { kindWarnings } from "./kind/index.js";
import { groupOutcome } from "./kind/shares.js";
import { asCategories } from "./levels.js";
import { type EncodedOutcome, encodeOutcomes } from "./outcome.js";
import { checkPanelOptions, encodePanel, withoutUnitNames } from "./panel.js";
import { checkRoles, lotsOf, outcomesOf, subgroupsOf } from "./roles.js";
import { finiteValues } from "./rows.js";
import { lossWarnings, type RoleColumns, selectRows } from "./selection.js";
import {
  checkTimes,
  checkWithoutStatus,
  type EncodedStatus,
  encodeStatus,
  followUpTimes,
} from "./status.js";
import { type EncodedTreatment, encodeTreatment, isDose, requireNumbers } from "./treatment.js";
import { applyWhere } from "./where.js";

export interface Prepared {
  /** Its arrays are copies, never the caller's. */
  sample: CoreSample;
  options: CoreOptions;
  /** The user's values for the level codes. Null for a numeric treatment. */
  levels: Level[] | null;
  status: EncodedStatus["settings"] | undefined;
  /** The same for the instrument. */
  instrumentLevels: Level[] | null;
  outcomes: EncodedOutcome[];
  /** The source columns that were kept, sorted. */
  covariates: string[];
  /** Of the columns that were used, where any has one. */
  labels: Record<string, string> | undefined;
  /** By column, its words for false and true, where any has its own. */
  words: Record<string, string[]> | undefined;
  /** Copies of those that were given, of the options that the core never sees. */
  given: Pick<
    EstimateOptions,
    | "missingCodes"
    | "where"
    | "duplicates"
    | "frequency"
    | "strata"
    | "randomized"
    | "instrument"
    | "unit"
    | "time"
    | "targeting"
  >;
  /** For a panel: the user's own value for a time of the core's. */
  timeOf?: (time: number) => Level;
  /** The covariates that hold dates. */
  dates: ReadonlySet<string>;
  /** Those that hold yes or no. */
  booleans: ReadonlySet<string>;
  rows: RowCounts;
  summary: SampleSummary | undefined;
  /** The input row of each sample row. */
  sourceRows: Int32Array;
  rowCount: number;
  /** About the kind of table. They come before all other warnings. */
  doubts: Warning[];
  warnings: Warning[];
}

/** Checks the data and options, and turns them into the numbers that the core takes. */
export function prepare(data: Data, options: EstimateOptions): Prepared {
  checkOptions(options);
  checkPanelOptions(options);
  const warnings: Warning[] = [];
  const columns = withoutCodes(columnsOf(data, options.treatment, warnings), options);
  const covariateNames = checkRoles(columns.names, options);
  const coded = codedColumns(columns.names, options);
  const dividing = new Set(subgroupsOf(options).map(({ column }) => column));
  checkShape(columns.rowCount, covariateNames.length);

  const roles = roleColumns(columns, options);
  const ending = options.status === undefined ? undefined : columns.get(options.status, "dose");
  if (ending) roles.outcome = followUpTimes(roles.outcome, ending);
  else checkWithoutStatus(columns.names, options, roles.outcome);
  const inRoles: InputColumn[] = [...Object.values(roles).flat(), ending].filter(Boolean);
  const { blocks, probability } = lotsOf(options);
  const designNames = [options.strata, blocks, probability].filter((name) => name !== undefined);
  const compared =
    options.duplicates === "drop"
      ? [...inRoles, ...[...designNames, ...covariateNames].map((name) => columns.get(name))]
      : undefined;
  const selection = selectRows(roles, applyWhere(columns, options), options, compared);
  const { sourceRows } = selection;
  warnings.push(...lossWarnings(selection));
  const { unit, time } = roles;
  const panel = unit && time && encodePanel({ ...roles, unit, time }, sourceRows, options);
  const treatment = panel?.treatment ?? encodeTreatment(roles.treatment, sourceRows, options);
  const outcomeColumns = [roles.outcome, ...(roles.furtherOutcomes ?? [])];
  const outcomes = encodeOutcomes(
    outcomeColumns,
    sourceRows,
    ending ? { ...options, event: undefined } : options,
    warnings,
  );
  const [outcome, ...furtherOutcomes] = outcomes.map(
    ({ outcome: name, values, categories = [] }) => ({
      name,
      values,
      levels: categories.map(String),
    }),
  );
  const instrument = roles.instrument && encodeInstrument(roles.instrument, sourceRows);
  const status = ending && encodeStatus(ending, sourceRows, options, warnings);
  if (ending) checkTimes(roles.outcome.name, outcome.values, sourceRows);
  const [weights, frequency] = [roles.weights, roles.frequency].map((column) =>
    column ? finiteValues(column, sourceRows) : new Float64Array(),
  );
  warnings.push(
    ...idWarnings("treatment", roles.treatment, treatment.values),
    ...outcomeColumns.flatMap((column, at) => idWarnings("outcome", column, outcomes[at].values)),
  );
  const design = encodeDesign(columns, roles.cluster, sourceRows, options);
  const dates = new Set<string>();
  const booleans = new Set<string>();
  const words = new Map<string, string[]>();
  const noteWords = (column: InputColumn): void => {
    if (column.type === "boolean" && column.words) words.set(column.name, column.words.map(String));
  };
  [roles.treatment, ending ?? outcomeColumns, roles.instrument ?? []].flat().forEach(noteWords);
  const levelNames = (name: string, levels: Level[] | null): string[] =>
    levels?.map((level) => words.get(name)?.[Number(level)] ?? String(level)) ?? [];
  const get = (name: string): InputColumn => {
    const column = columns.get(name);
    noteWords(column);
    if (column.type === "date") dates.add(name);
    if (column.type === "boolean") booleans.add(name);
    // Groups are labelled by their levels, so a boolean needs its words.
    const isCoded = column.type === "boolean" ? dividing.has(name) : coded.has(name);
    return isCoded ? asCategories(column) : column;
  };
  const covariates = encodeCovariates(
    { get },
    panel
      ? withoutUnitNames(columns, covariateNames, sourceRows, panel.columns, dividing, warnings)
      : covariateNames,
    sourceRows,
    outcome.values,
    warnings,
    dividing,
  );

  const excerpt = excerptOf(
    columns,
    sourceRows,
    [...inRoles, ...designNames.map((name) => ({ name }))],
    covariates.names,
    options,
  );
  if (roles.weights && !roles.frequency && !groupOutcome(excerpt, options.weights))
    warnings.push(...countWarnings(roles.weights.name, weights));

  const sample: CoreSample = {
    treatment: treatment.values,
    outcome: outcome.values,
    covariates: covariates.values,
    weights,
    frequency,
    ...design,
    status: status?.codes ?? new Int32Array(),
    treatmentName: options.treatment,
    outcomeName: outcome.name,
    outcomeLevels: outcome.levels,
    furtherOutcomes,
    covariateNames: covariates.names,
    covariateLevels: covariates.levels,
    dates: covariates.names.filter((name) => dates.has(name)),
    levelNames: levelNames(options.treatment, treatment.levels),
    controlLevel: treatment.control,
    ...(panel && { panel: panel.columns }),
  };
  if (instrument && options.instrument !== undefined) {
    const { values, levels } = instrument;
    sample.instrument = {
      name: options.instrument,
      values,
      levels: levelNames(options.instrument, levels),
    };
  }
  return {
    sample,
    options: coreOptions(options, treatment, covariates.names),
    levels: treatment.levels,
    status: status?.settings,
    instrumentLevels: instrument?.levels ?? null,
    outcomes,
    covariates: covariates.names,
    labels: labelsOf(columns, [
      ...Object.values(roles)
        .flat()
        .map((column) => column?.name),
      ...covariates.names,
      ...Object.keys(options.where ?? {}),
    ]),
    words: words.size > 0 ? Object.fromEntries(words) : undefined,
    given: definedPart({
      missingCodes: options.missingCodes,
      where: options.where,
      duplicates: options.duplicates,
      frequency: options.frequency,
      strata: options.strata,
      randomized: options.randomized || undefined,
      instrument: options.instrument,
      unit: options.unit,
      time: options.time,
      targeting: options.targeting || undefined,
    }),
    timeOf: panel?.timeOf,
    dates,
    booleans,
    rows: selection.rows,
    summary: panel
      ? undefined
      : describeSample(sample, {
          treatment: roles.instrument ?? roles.treatment,
          levels: (instrument ?? treatment).levels,
          kind: instrument ? "levels" : kindOf(treatment, options),
          leftOut: selection.leftOut,
          dates,
        }),
    sourceRows,
    rowCount: columns.rowCount,
    doubts: kindWarnings(excerpt, columns),
    warnings,
  };
}

function roleColumns(columns: Columns, options: EstimateOptions): RoleColumns {
  const amounts = (name: string | undefined, role: string): Numbers | undefined =>
    name === undefined ? undefined : requireNumbers(columns.get(name, "amount"), role);
  const treatment = columns.get(options.treatment, treatmentUse(options));
  const [outcome, ...furtherOutcomes] = outcomesOf(options).map((name) =>
    columns.get(name, "amount"),
  );
  return {
    treatment,
    outcome,
    furtherOutcomes,
    instrument: options.instrument === undefined ? undefined : columns.get(options.instrument),
    weights: amounts(options.weights, "the sampling weights"),
    frequency: amounts(options.frequency, "the counts"),
    cluster: options.cluster === undefined ? undefined : columns.get(options.cluster),
    unit: options.unit === undefined ? undefined : columns.get(options.unit),
    time: options.time === undefined ? undefined : columns.get(options.time, "dose"),
  };
}

function treatmentUse({ treatmentType = "discrete" }: EstimateOptions): Use {
  return treatmentType === "discrete" ? "dose" : "amount";
}

function labelsOf(columns: Columns, names: (string | undefined)[]): Prepared["labels"] {
  const entries = names.flatMap((name) => {
    const label = name === undefined ? undefined : columns.labelOf?.(name);
    return typeof label === "string" && label !== "" ? [[name, label]] : [];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** A deep copy without the keys that are undefined. */
function definedPart<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(definedPart) as Value;
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, definedPart(item)])) as Value;
}

function kindOf(
  treatment: EncodedTreatment,
  { treatmentType }: EstimateOptions,
): SampleContext["kind"] {
  if (treatment.levels || !isDose(treatment.values, treatmentType)) return "levels";
  if (treatmentType === undefined) return "dose-or-mixed";
  return treatmentType === "mixed" ? "mixed" : "dose";
}

function coreOptions(
  options: EstimateOptions,
  treatment: EncodedTreatment,
  covariates: string[],
): CoreOptions {
  const { reference, treated } = treatment;
  const passed = OPTION_NAMES.filter((name) => !OPTIONS[name].beforeCore);
  const rest = Object.fromEntries(passed.map((name) => [name, options[name]]));
  const degree = options.degree === "bic" ? undefined : options.degree;
  // To ask BIC for a degree is to ask for a polynomial, as any other degree is.
  const isPolynomial = options.degree === "bic" && kindOf(treatment, options) !== "levels";
  const curve = options.curve ?? (isPolynomial ? "polynomial" : undefined);
  const categorical =
    options.categorical && covariates.filter((name) => options.categorical?.includes(name));
  const subgroups = options.subgroups && subgroupsOf(options);
  const benchmarks = options.benchmarks?.map((each) => [each].flat());
  const stated = { reference, treated, degree, curve, categorical, subgroups, benchmarks };
  const randomized = options.randomized ? true : undefined;
  const targeting = options.targeting ? coreTargeting(askedOf(options.targeting)) : undefined;
  return definedPart({ ...rest, ...stated, randomized, targeting }) as CoreOptions;
}

function coreTargeting({ cost, ...rest }: TargetingOptions): CoreOptions["targeting"] {
  if (typeof cost !== "object") return { ...rest, cost };
  return { ...rest, costs: Object.entries(cost).map(([level, own]) => ({ level, cost: own })) };
}
