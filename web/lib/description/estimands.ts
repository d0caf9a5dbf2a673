// Each estimand, once. Its option, flag, field, labels and figures all follow from its entry.

export type Estimand = "mean" | FurtherEstimand | HorizonEstimand;
export type FurtherEstimand = "quantile" | "expectile" | "distribution";
/** With a status, these take the place of the mean. */
export type HorizonEstimand = "survival" | "restricted-mean" | "incidence";

/** The options that ask for an estimand beside the mean. Each lists where to estimate it. */
export interface EstimandOptions {
  quantiles?: readonly number[];
  expectiles?: readonly number[];
  /** Outcome values at which to estimate the distribution function. */
  thresholds?: readonly number[];
}

export type EstimandOption = keyof EstimandOptions;

export interface FigureWording {
  name: string;
  show: "effects" | "responses";
  title: string;
  caption(setting: { population: string; treatment: "level" | "dose" }): string;
}

export interface EstimandDescription {
  option: EstimandOption;
  /** Whether `at` is a level between 0 and 1, or a value of the outcome. */
  at: "level" | "outcome";
  /** Estimates of one unit may share an axis. */
  unit: "outcome" | "share";
  /** Names a row: in a table, on a plot's axis, and in plain ASCII. */
  label(at: string): { full: string; short: string; plain: string };
  /** What it measures, as that reads within a sentence. Null stands for every `at`. */
  quantity(outcome: string, at: string | null): string;
  /** Titles an axis along `at`. */
  axis(outcome: string): string;
  help: string;
  /** Explains the page's field. */
  hint: string;
  /** Puts the field among the page's plain questions, not its expert settings. */
  question?: string;
  /** The first of them carries the estimand's warnings. */
  figures: FigureWording[];
}

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The wording of an estimand that runs from the outcome's low end to its high end. */
function alongLevels(noun: string): Omit<EstimandDescription, "option" | "hint"> {
  const title = capitalise(noun);
  return {
    at: "level",
    unit: "outcome",
    label: (at) => ({ full: `${title} ${at}`, short: `${title} ${at}`, plain: `${noun} ${at}` }),
    quantity: (outcome, at) =>
      at === null ? `${noun}s of ${outcome}` : `the ${at} ${noun} of ${outcome}`,
    axis: () => `${title} level`,
    help: `${title}s to estimate beside the mean.`,
    figures: [
      {
        name: `${noun}-effects`,
        show: "effects",
        title: `${title} effects`,
        caption: () =>
          "How the low and high ends of the outcome move. This compares distributions: it is not the effect on any one row.",
      },
      {
        name: `${noun}-curves`,
        show: "responses",
        title: `${title} curves`,
        caption: ({ population, treatment }) =>
          `The outcome's ${noun}s, were ${population} given each ${treatment}.`,
      },
    ],
  };
}

export const ESTIMANDS: Record<FurtherEstimand, EstimandDescription> = {
  quantile: {
    ...alongLevels("quantile"),
    option: "quantiles",
    hint: "Between 0 and 1; 0.5 is the median",
    question: "How low, middle and high outcomes change",
  },
  expectile: {
    ...alongLevels("expectile"),
    option: "expectiles",
    hint: "Between 0 and 1; 0.5 is the mean",
  },
  distribution: {
    option: "thresholds",
    at: "outcome",
    unit: "share",
    label: (at) => ({
      full: `Share at or below ${at}`,
      short: `Share ≤ ${at}`,
      plain: `P(outcome <= ${at})`,
    }),
    quantity: (outcome, at) => `the share with ${outcome} ≤ ${at ?? "each threshold"}`,
    axis: (outcome) => `Threshold of ${outcome}`,
    help: "Outcome values at which to estimate the distribution.",
    hint: "In the outcome's units",
    question: "How the share at or below a value changes",
    figures: [
      {
        name: "distribution",
        show: "responses",
        title: "Distribution of the outcome",
        caption: () => "The share at or below each threshold. A lower line means higher outcomes.",
      },
    ],
  },
};

type Wording = Pick<EstimandDescription, "unit" | "label" | "quantity">;

function atHorizon(name: string, unit: Wording["unit"], quantity: Wording["quantity"]): Wording {
  const label = (at: string) => `${capitalise(name)} ${at}`;
  return {
    unit,
    quantity,
    label: (at) => ({ full: label(at), short: label(at), plain: `${name} ${at}` }),
  };
}

const horizonText = (outcome: string, at: string | null): string =>
  at === null ? "each horizon" : `${outcome} = ${at}`;

export const HORIZON_ESTIMANDS: Record<HorizonEstimand, Wording> = {
  survival: atHorizon("survival at", "share", (...at) => `survival at ${horizonText(...at)}`),
  "restricted-mean": atHorizon(
    "restricted mean to",
    "outcome",
    (outcome, at) => `mean ${outcome} free of events, up to ${at ?? "each horizon"}`,
  ),
  incidence: atHorizon("incidence by", "share", (...at) => `incidence by ${horizonText(...at)}`),
};

export const WORDING: Record<Exclude<Estimand, "mean">, Wording> = {
  ...ESTIMANDS,
  ...HORIZON_ESTIMANDS,
};

export const isFurther = (estimand: Estimand): estimand is FurtherEstimand => estimand in ESTIMANDS;

/** What the estimator learned, and the checks speak of: the mean, or the last restricted mean. */
export function mainKey({ horizons }: { horizons?: readonly number[] }): {
  estimand: Estimand;
  at: number | null;
} {
  return horizons
    ? { estimand: "restricted-mean", at: Math.max(...horizons) }
    : { estimand: "mean", at: null };
}

export const FURTHER_ESTIMANDS = Object.keys(ESTIMANDS) as FurtherEstimand[];
export const ESTIMAND_OPTIONS = Object.values(ESTIMANDS).map(({ option }) => option);

export const unitOf = (estimand: Estimand): EstimandDescription["unit"] =>
  estimand === "mean" ? "outcome" : WORDING[estimand].unit;

/** The names of a row of a result, with `at` written by `write`. */
export function labelsOf(
  { estimand, at }: { estimand: Estimand; at: number | null },
  write: (at: number) => string,
): ReturnType<EstimandDescription["label"]> {
  if (estimand === "mean" || at === null) return { full: "Mean", short: "Mean", plain: "mean" };
  return WORDING[estimand].label(write(at));
}
