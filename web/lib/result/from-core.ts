import { ESTIMAND_OPTIONS, type EstimandOption } from "../description/estimands.js";
import type { Level, Subgrouping } from "../options.js";
import type { Prepared } from "../prepare/prepare.js";
import { version } from "../version.js";
import { type CoreWarning, findingOf } from "./core-warnings.js";
import { withDates } from "./date-groups.js";
import { withRemedies } from "./remedies.js";
import type {
  CoefficientRow,
  Diagnostics,
  EffectRow,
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
  | "sensitivity";
type Restated = "doses" | "categorical" | "subgroups" | "benchmarks" | "oddsBounds" | "horizons";

/** `bnnw::Result`. Levels are numbers or codes, and lists of numbers are typed arrays. */
export interface CoreResult extends Required<Pick<Result, SameFields>> {
  responses: ResponseRow[];
  effects: EffectRow[];
  coefficients: CoefficientRow[];
  diagnostics: Omit<Diagnostics, "repeats" | "knots"> & {
    knots: Float64Array;
    repeats: (Omit<RepeatRow, "estimates"> & { estimates: Float64Array })[];
  };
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
  if (prepared.rows.used === prepared.rowCount) return plain(weights);
  const list = new Array<number | null>(prepared.rowCount).fill(null);
  for (let i = 0; i < weights.length; i++) {
    if (!Number.isNaN(prepared.sample.outcome[i])) list[prepared.sourceRows[i]] = weights[i];
  }
  return list;
}

/** Gives the core's result the user's own levels, names and rows. */
export function fromCore(core: CoreResult, prepared: Prepared, roles: Roles): Result {
  const { levels } = prepared;
  const level = <Code extends Level | null>(code: Code): Code | Level =>
    levels && code !== null ? levels[code as number] : code;
  // The core names a level in the table's words, for its messages.
  const levelName = (name: string): string =>
    String(levels?.[prepared.sample.levelNames.indexOf(name)] ?? name);
  const dated = <Row extends object>(row: Row): Row => withDates(row, prepared.dates);
  const named = <Row extends { treatment: Level | null }>(row: Row): Row => ({
    ...dated(row),
    treatment: level(row.treatment),
  });
  const compared = <Row extends { treatment: Level | null; reference: Level | null }>(
    row: Row,
  ): Row => ({ ...named(row), reference: level(row.reference) });
  const { diagnostics } = core;
  const { strongest, ...tables } = core.sensitivity;
  const sensitivity = Object.entries(tables).map(([name, rows]) => [name, rows.map(compared)]);
  const { categorical, subgroups, benchmarks, oddsBounds, horizons, ...settings } = core.settings;
  const step = diagnostics.balanceStep;
  const lists = ESTIMAND_OPTIONS.map((option) => [option, plain(settings[option])]);
  return withRemedies({
    formatVersion: 1,
    responses: core.responses.map(named),
    effects: core.effects.map(({ estimand, at, treatment, reference, ...interval }) => ({
      estimand,
      at,
      treatment: level(treatment),
      reference: level(reference),
      ...interval,
    })),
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
    subgroups: core.subgroups.map(compared),
    subgroupResponses: core.subgroupResponses.map(named),
    heterogeneity: core.heterogeneity,
    sensitivity: { ...Object.fromEntries(sensitivity), strongest } as Sensitivity,
    rows: prepared.rows,
    sample: prepared.summary,
    diagnostics: {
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
    },
    warnings: [
      ...core.warnings.map((warning) => findingOf(warning, prepared)),
      ...prepared.warnings,
    ],
    settings: {
      version,
      ...roles,
      covariates: prepared.covariates,
      ...(prepared.labels && { labels: prepared.labels }),
      ...(prepared.words && { words: prepared.words }),
      ...(categorical && { categorical }),
      ...prepared.given,
      ...(subgroups.length > 0 && { subgroups: subgroups.map(plainSubgrouping) }),
      ...(benchmarks.length > 0 && { benchmarks }),
      ...(oddsBounds.length > 0 && { oddsBounds: plain(oddsBounds) }),
      event: prepared.event,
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
  });
}
