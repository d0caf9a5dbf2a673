import { ESTIMAND_OPTIONS, type EstimandOption } from "../description/estimands.js";
import { outcomeText, withTables } from "../description/outcomes.js";
import type { Level, Subgrouping } from "../options.js";
import type { Prepared } from "../prepare/prepare.js";
import { show } from "../table/wording.js";
import { version } from "../version.js";
import { type CoreWarning, findingOf } from "./core-warnings.js";
import { withDates } from "./date-groups.js";
import { type CorePanelResult, panelFromCore } from "./panel-from-core.js";
import { withRemedies } from "./remedies.js";
import { type CoreTargeting, targetingFromCore } from "./targeting-from-core.js";
import type {
  CoefficientRow,
  Diagnostics,
  EffectRow,
  OutcomeKey,
  OutcomeReport,
  RepeatRow,
  ResponseRow,
  Result,
  Sensitivity,
  Settings,
} from "./types.js";

type Roles = Pick<Settings, "treatment" | "outcome" | "weights" | "cluster">;

type SameFields =
  | "slopes"
  | "averageSlopes"
  | "curveTests"
  | "ratios"
  | "survival"
  | "incidence"
  | "followUp"
  | "subgroups"
  | "subgroupResponses"
  | "heterogeneity"
  | "plainEffects"
  | "firstStage"
  | "intentionToTreat"
  | "compliers"
  | "sensitivity";
type Restated = "doses" | "categorical" | "subgroups" | "benchmarks" | "oddsBounds" | "horizons";

type CoreDiagnostics = Omit<Diagnostics, "repeats" | "knots"> & {
  knots: Float64Array;
  repeats: (Omit<RepeatRow, "estimates"> & { estimates: Float64Array })[];
};

/** `bnnw::Result`. Levels are numbers or codes, and lists of numbers are typed arrays. */
export interface CoreResult extends Required<Pick<Result, SameFields>>, CorePanelResult {
  responses: ResponseRow[];
  effects: EffectRow[];
  coefficients: CoefficientRow[];
  diagnostics: CoreDiagnostics;
  furtherDiagnostics: CoreDiagnostics[];
  warnings: CoreWarning[];
  settings: Omit<
    Settings,
    keyof Roles | EstimandOption | Restated | "version" | "covariates" | "event"
  > &
    Record<EstimandOption, Float64Array> & {
      doses: Float64Array | null;
      categorical: string[] | null;
      subgroups: { column: string; cuts: Float64Array }[];
      benchmarks: string[][];
      oddsBounds: Float64Array;
      horizons: Float64Array;
    };
  draws: Float64Array[];
  subgroupDraws: Float64Array[];
  weights: Float64Array;
  targeting: CoreTargeting | null;
}

/** Faster than `Array.from`, which goes through an iterator. */
function plain(values: Float64Array): number[] {
  const list = new Array<number>(values.length);
  for (let i = 0; i < values.length; i++) list[i] = values[i];
  return list;
}

function plainSubgrouping({ column, cuts }: { column: string; cuts: Float64Array }): Subgrouping {
  return cuts.length > 0 ? { column, cuts: plain(cuts) } : { column };
}

function weightsByInputRow(weights: Float64Array, prepared: Prepared): (number | null)[] {
  const isComplete = prepared.rows.used === prepared.rowCount && prepared.outcomes.length === 1;
  if (isComplete) return plain(weights);
  const list = new Array<number | null>(prepared.rowCount).fill(null);
  for (let i = 0; i < weights.length; i++) {
    if (!Number.isNaN(prepared.sample.outcome[i])) list[prepared.sourceRows[i]] = weights[i];
  }
  return list;
}

/** Leaves out what only an instrument's effects have. */
function withoutEmptyShape<Row extends EffectRow>({ shape, gapLower, gapUpper, ...row }: Row): Row {
  return {
    ...row,
    ...(shape && { shape }),
    ...(shape === "rays" && { gapLower, gapUpper }),
  } as Row;
}

/** Turns the core's codes and names of one column's levels into the user's values. */
function levelsOf(levels: Level[] | null, names: string[], dates: Prepared["dates"]) {
  const level = <Code extends Level | null>(code: Code): Code | Level =>
    levels && code !== null ? levels[code as number] : code;
  // The core names a level in the table's words, for its messages.
  const levelName = (name: string): string => String(levels?.[names.indexOf(name)] ?? name);
  const dated = <Row extends object>(row: Row): Row => withDates(row, dates);
  const named = <Row extends { treatment: Level | null }>(row: Row): Row => ({
    ...dated(row),
    treatment: level(row.treatment),
  });
  const compared = <Row extends { treatment: Level | null; reference: Level | null }>(
    row: Row,
  ): Row => ({
    ...named(row),
    reference: level(row.reference),
  });
  const effect = ({ estimand, at, treatment, reference, ...interval }: EffectRow): EffectRow =>
    withoutEmptyShape({
      estimand,
      at,
      treatment: level(treatment),
      reference: level(reference),
      ...interval,
    });
  return { level, levelName, dated, named, compared, effect };
}

function diagnosticsOf(
  diagnostics: CoreDiagnostics,
  { levelName, dated, named }: ReturnType<typeof levelsOf>,
): Diagnostics {
  const step = diagnostics.balanceStep;
  return {
    ...diagnostics,
    balance: diagnostics.balance.map(named),
    groups: diagnostics.groups.map(named),
    overlap: {
      ...diagnostics.overlap,
      groups: diagnostics.overlap.groups.map((row) => ({ ...row, label: levelName(row.label) })),
    },
    subgroups: diagnostics.subgroups?.map(dated),
    outcomeLoss: diagnostics.outcomeLoss?.map(named),
    balanceStep: step && {
      ...step,
      groups: step.groups.map(named),
      effects: step.effects.map(named),
    },
    knots: plain(diagnostics.knots),
    repeats: diagnostics.repeats.map((row) => ({
      ...named(row),
      estimates: plain(row.estimates),
    })),
  };
}

/** The core names a category's share "outcome=category". Here each row says both. */
function withOutcomes(
  result: Result,
  further: Diagnostics[],
  { outcomes, options }: Prepared,
): Result {
  if (further.length === 0) return result;
  const all = [result.diagnostics, ...further];
  const reports = outcomes
    .flatMap(
      ({ outcome, event, events, categories }): Omit<OutcomeReport, "link" | "diagnostics">[] =>
        categories?.map((category) => ({ outcome, category, event: category })) ?? [
          { outcome, event, ...(events && { events }) },
        ],
    )
    .map((key, at): OutcomeReport => {
      const link = options.link ?? (all[at].binaryOutcome ? "logit" : "identity");
      return { ...key, link, diagnostics: all[at] };
    });
  const shares = new Map<string | undefined, OutcomeKey>(
    reports.flatMap(({ outcome, category }) =>
      category === undefined ? [] : [[`${outcome}=${category}`, { outcome, category }]],
    ),
  );
  const keyed = withTables(result, (rows) =>
    rows.map((row) => ({ ...row, ...shares.get(row.outcome) })),
  );
  const warnings = keyed.warnings.map((one) =>
    one.outcome === undefined
      ? one
      : { ...one, message: `Outcome ${show(outcomeText(one))}: ${one.message}` },
  );
  return { ...keyed, warnings, outcomes: reports };
}

/** Gives the core's result the user's own levels, names and rows. */
export function fromCore(core: CoreResult, prepared: Prepared, roles: Roles): Result {
  const { sample, dates, outcomes } = prepared;
  const treatments = levelsOf(prepared.levels, sample.levelNames, dates);
  const { level, levelName, named, compared } = treatments;
  const arms = sample.instrument
    ? levelsOf(prepared.instrumentLevels, sample.instrument.levels, dates)
    : treatments;
  const { strongest, ...tables } = core.sensitivity;
  const sensitivity = Object.entries(tables).map(([name, rows]) => [name, rows.map(compared)]);
  const {
    categorical,
    subgroups,
    benchmarks,
    oddsBounds,
    horizons,
    randomized,
    comparison,
    targeting: _,
    ...settings
  } = core.settings;
  const lists = ESTIMAND_OPTIONS.map((option) => [option, plain(settings[option])]);
  const [{ event, events }] = outcomes;
  const result: Result = {
    formatVersion: 1,
    responses: core.responses.map(named),
    effects: core.effects.map(treatments.effect),
    coefficients: core.coefficients.map((row) => ({ ...row, term: levelName(row.term) })),
    slopes: core.slopes,
    averageSlopes: core.averageSlopes,
    curveTests: core.curveTests,
    ratios: core.ratios.map(({ estimand, at, ...row }) =>
      compared(estimand === "mean" ? row : { ...row, estimand, at }),
    ),
    ...(prepared.status && {
      survival: core.survival.map(named),
      followUp: core.followUp.map(named),
    }),
    ...(core.incidence.length > 0 && { incidence: core.incidence.map(named) }),
    subgroups: core.subgroups.map(compared).map(withoutEmptyShape),
    subgroupResponses: core.subgroupResponses.map(named),
    heterogeneity: core.heterogeneity,
    sensitivity: { ...Object.fromEntries(sensitivity), strongest } as Sensitivity,
    ...(core.plainEffects.length > 0 && { plainEffects: core.plainEffects.map(compared) }),
    ...(sample.instrument && {
      firstStage: core.firstStage.map(arms.effect),
      intentionToTreat: core.intentionToTreat.map(arms.effect),
      compliers: core.compliers,
    }),
    rows: prepared.rows,
    ...(prepared.summary && { sample: prepared.summary }),
    ...panelFromCore(core, prepared),
    diagnostics: diagnosticsOf(core.diagnostics, arms),
    warnings: [
      // The core takes a covariate of matched sets as the cluster by itself.
      ...prepared.doubts.filter(
        ({ code, columns }) => !(code === "repeated-rows" && columns && core.diagnostics.clusters),
      ),
      ...core.warnings.map((warning) => findingOf(warning, prepared)),
      ...prepared.warnings,
    ],
    settings: {
      version,
      ...roles,
      ...(outcomes.length > 1 && { outcomes: outcomes.map(({ outcome }) => outcome) }),
      covariates: prepared.covariates,
      ...(prepared.labels && { labels: prepared.labels }),
      ...(prepared.words && { words: prepared.words }),
      ...(categorical && { categorical }),
      ...prepared.given,
      ...(comparison && { comparison }),
      ...(subgroups.length > 0 && { subgroups: subgroups.map(plainSubgrouping) }),
      ...(benchmarks.length > 0 && { benchmarks }),
      ...(oddsBounds.length > 0 && { oddsBounds: plain(oddsBounds) }),
      event,
      ...(events && { events }),
      ...(prepared.status && { ...prepared.status, horizons: plain(horizons) }),
      ...settings,
      reference: level(settings.reference),
      treated: level(settings.treated),
      ...(Object.fromEntries(lists) as Record<EstimandOption, number[]>),
      doses: settings.doses && plain(settings.doses),
    },
    draws: core.draws.map(plain),
    subgroupDraws: core.subgroupDraws.map(plain),
    weights: weightsByInputRow(core.weights, prepared),
  };
  if (core.targeting)
    result.targeting = targetingFromCore(core.targeting, prepared, result.settings);
  const further = core.furtherDiagnostics.map((own) => diagnosticsOf(own, arms));
  return withRemedies(withOutcomes(result, further, prepared));
}
