import { boundsOn, whyUnbounded } from "../../description/bounds.js";
import { confidenceText, levelText } from "../../description/effects.js";
import { formatInterval, formatNumber } from "../../description/numbers.js";
import { percentNote } from "../../description/percent.js";
import {
  benchmarkBounds,
  benchmarkName,
  eValueText,
  factorText,
  oddsText,
  type ShownKey,
  shareText,
  unitsOf,
} from "../../description/sensitivity.js";
import type { Level } from "../../options.js";
import type {
  BiasScaleRow,
  Bounds,
  Confounding,
  EffectKey,
  Estimand,
  Result,
  RobustnessRow,
  Sensitivity,
  SubgroupKey,
} from "../../result/types.js";
import {
  aside,
  type Block,
  beside,
  type Column,
  control,
  type FigureBlock,
  figure,
  figures,
  fold,
  joined,
  paragraph,
  type Section,
  section,
  sentences,
  table,
  words,
} from "../blocks.js";
import { estimandColumn, isDose } from "../parts.js";
import type { View } from "../view.js";

const pointsNote = (result: Result): string =>
  percentNote(result, [{ estimand: "mean", at: null }]);

/** Scaled and rounded as the row's effect is. Empty without both ends. */
function rangeText(result: Result, key: ShownKey, from: number | null, to: number | null): string {
  if (from === null || to === null) return "";
  const { factor, precision } = unitsOf(result, key);
  return formatInterval(factor * from, factor * to, precision);
}

const effectColumn = ({ settings }: Result): Column<EffectKey> =>
  words(settings.treatment, ({ treatment }) =>
    treatment === null ? "Average slope" : levelText(treatment),
  );

const boundsColumns = (result: Result): Column<ShownKey & Bounds>[] => [
  figures("Bounds", (row) => rangeText(result, row, row.lowerBound, row.upperBound)),
  figures(`${confidenceText(result.settings)} limits`, (row) =>
    rangeText(result, row, row.lower, row.upper),
  ),
];

const groupText = ({ column, group }: Partial<SubgroupKey>): string =>
  column === undefined ? "All" : `${column}: ${group}`;

function robustnessTable(result: Result, { robustness, subgroups }: Sensitivity): Block[] {
  const optional = (header: string, key: "valueAtLimit" | "eValue" | "eValueAtLimit") =>
    figures<RobustnessRow>(header, ({ [key]: value }) =>
      value === null ? "" : (key === "valueAtLimit" ? shareText : factorText)(value),
    );
  const note = sentences(
    "The robustness value is the share of the variation left in both treatment and outcome that a hidden confounder must explain to bring the estimate to zero.",
    result.settings.bootstrap > 0 &&
      "Allowing for chance, it brings the one-sided confidence limit to zero.",
  );
  return table<RobustnessRow & Partial<SubgroupKey>>(
    "robustness",
    "The hidden confounding that would explain each effect away",
    [...robustness, ...subgroups],
    [
      subgroups.length > 0 && words("Group", groupText),
      effectColumn(result),
      figures("Robustness value", ({ value }) => shareText(value)),
      optional("Allowing for chance", "valueAtLimit"),
      optional("E-value", "eValue"),
      optional("E-value of the interval", "eValueAtLimit"),
    ],
    { note },
  );
}

function benchmarkPart(result: Result, { benchmarks, strongest }: Sensitivity): Block[] {
  const offers = benchmarks.length === 0 && strongest.length > 0;
  const measure = { label: "Measure the strongest", set: { benchmarks: strongest } };
  const rows = benchmarkBounds(result).map((row) => ({ ...row, covariates: benchmarkName(row) }));
  return joined(
    control("benchmarks", offers && { kind: "offer", remedies: [measure] }),
    table(
      "benchmarks",
      `The effect under a confounder as strong as each covariate${pointsNote(result)}`,
      rows,
      [
        words("Covariate", ({ covariates }) => covariates),
        effectColumn(result),
        figures("Share of outcome", ({ outcomeShare }) => shareText(outcomeShare)),
        figures("Share of treatment", ({ treatmentShare }) => shareText(treatmentShare)),
        figures("Change without it", (row) => {
          const { factor, precision } = unitsOf(result, row);
          return formatNumber(factor * row.change, precision);
        }),
        ...boundsColumns(result),
      ],
    ),
  );
}

const ODDS_TITLES: Partial<Record<Estimand, string>> = {
  mean: "Bounds on the mean effect",
  quantile: "Bounds across quantiles",
  distribution: "Bounds across thresholds",
};

function oddsPart(
  { result, effect: { treatment } }: View,
  { bounds, tippingPoints }: Sensitivity,
): Block[] {
  const plots = [...new Set(bounds.map(({ estimand }) => estimand))].map((estimand) =>
    figure(
      `${estimand}-odds-bounds`,
      ODDS_TITLES[estimand] ?? "Bounds",
      "Where the shading holds zero, a confounder that strong could explain the effect away.",
      (plot, on) => plot.plotOddsBounds(result, { ...on, estimand, treatment }),
    ),
  );
  const note =
    "The odds factor, Λ, is how many times a hidden confounder may change the odds of treatment.";
  return joined(
    beside(plots),
    table("tipping-points", "The odds factor that could explain each effect away", tippingPoints, [
      estimandColumn(tippingPoints),
      effectColumn(result),
      figures("Odds factor", ({ odds }) => oddsText(odds)),
      result.settings.bootstrap > 0 &&
        figures("Allowing for chance", (row) => oddsText(row.oddsAtLimit)),
    ]),
    fold("These bounds as a table", () => [
      table(
        "odds-bounds",
        `Bounds under the marginal sensitivity model${percentNote(result, bounds)}`,
        bounds,
        [
          estimandColumn(bounds),
          effectColumn(result),
          figures("Odds factor", ({ odds }) => String(odds)),
          ...boundsColumns(result),
        ],
        { note },
      ),
    ]),
  );
}

/** For one level or dose, or with null for the average slope. */
export function strengthFigure(
  result: Result,
  treatment: Level | null,
  confounder?: Confounding,
): FigureBlock {
  return figure(
    "sensitivity",
    "The worst case at each strength",
    "A confounder in the shaded part could bring the effect to zero.",
    (plot, on) => plot.plotSensitivity(result, { ...on, treatment, confounder }),
  );
}

/** What a supposed confounder leaves of an effect. */
export function supposedBounds(result: Result, scale: BiasScaleRow, shares: Confounding): Block[] {
  const { settings } = result;
  const { lowerBound, upperBound, lower, upper } = boundsOn(scale, shares, settings.confidence);
  const direction = scale.estimate > 0 ? "an increase" : "a decrease";
  const reading =
    lowerBound <= 0 && upperBound >= 0
      ? "A confounder this strong could explain the effect away."
      : lower !== null && upper !== null && lower <= 0 && upper >= 0
        ? "A confounder this strong and chance together could explain the effect away."
        : `A confounder this strong would still leave ${direction}. A stronger one might not.`;
  const limits = rangeText(result, scale, lower, upper);
  const fact = {
    label: `Bounds on the ${scale.treatment === null ? "slope" : "effect"}${pointsNote(result)}`,
    value: rangeText(result, scale, lowerBound, upperBound),
    detail: limits && `${confidenceText(settings)} limits ${limits}`,
    isMain: true,
  };
  return [{ kind: "facts", facts: [fact] }, ...paragraph(reading)];
}

export function supposedBySubgroup(
  result: Result,
  treatment: Level | null,
  shares: Confounding,
): Block[] {
  const rows = (result.sensitivity?.subgroupScales ?? [])
    .filter((scale) => scale.treatment === treatment)
    .map((scale) => ({
      column: scale.column,
      group: scale.group,
      ...shares,
      ...boundsOn(scale, shares, result.settings.confidence),
    }));
  const title = `Bounds within subgroups, at that strength${pointsNote(result)}`;
  return table("subgroup-sensitivity", title, rows, [
    words("Group", groupText),
    ...boundsColumns(result),
  ]);
}

export function sensitivitySection(view: View): Section {
  const { result, effect } = view;
  const { sensitivity } = result;
  const heading = {
    title: "Sensitivity to hidden confounding",
    question: "What if a confounder is hidden?",
    place: "detail",
  } as const;
  const odds = sensitivity?.bounds.length ? oddsPart(view, sensitivity) : [];
  if (!sensitivity?.scales.length) return section(heading, aside(whyUnbounded(result)), odds);
  return section(
    heading,
    paragraph(
      "No check on the data can rule out a common cause that was not recorded. What follows says how strong one would have to be.",
    ),
    fold("Try a hidden confounder", () => [
      control("confounder", strengthFigure(result, isDose(result) ? null : effect.treatment)),
      paragraph(eValueText(result, effect.treatment)),
      benchmarkPart(result, sensitivity),
      robustnessTable(result, sensitivity),
      !isDose(result) && !result.survival && control("odds"),
      odds,
    ]),
  );
}
