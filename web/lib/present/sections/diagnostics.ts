import { balanceStepText, shownBalance } from "../../description/balance.js";
import { termLabel } from "../../description/labels.js";
import { formatNumber, formatPercent } from "../../description/numbers.js";
import { percentNote } from "../../description/percent.js";
import type { AdjustmentsRow, Result } from "../../result/types.js";
import {
  aside,
  type Block,
  beside,
  type FigureBlock,
  figure,
  figures,
  fold,
  given,
  joined,
  paragraph,
  type Section,
  section,
  sentences,
  table,
  words,
} from "../blocks.js";
import {
  countColumn,
  estimandColumn,
  estimateTable,
  factorOf,
  sizeColumn,
  treatmentColumn,
  warningsOn,
} from "../parts.js";
import type { View } from "../view.js";

function diagnosticFigures({ result, effect: { treatment } }: View): FigureBlock[] {
  const { balance, overlap } = result.diagnostics;
  return given([
    balance.length > 0 &&
      figure(
        "balance",
        "Covariate balance",
        "Weighting should pull every covariate towards zero. Balance says nothing about confounders that were not measured.",
        (plot, on) => plot.plotBalance(result, on),
        warningsOn(result, "imbalance", "calibration-relaxed", "model-dependence"),
      ),
    overlap.groups.length > 0 &&
      figure(
        "overlap",
        "Overlap",
        "Both sides should cover the same range. Where only one does, there are no similar rows to compare.",
        (plot, on) => plot.plotOverlap(result, on),
        warningsOn(result, "poor-overlap", "covariate-determines-treatment"),
      ),
    figure(
      "weights",
      "Weights",
      "A long right tail means that a few rows carry much of the estimate.",
      (plot, on) => plot.plotWeights(result, on),
      warningsOn(result, "extreme-weights"),
    ),
    Boolean(result.draws[0]?.length) &&
      figure(
        "bootstrap",
        "Bootstrap distribution",
        "How the headline effect varies from sample to sample. Several humps or far outliers call for care.",
        (plot, on) => plot.plotBootstrap(result, { ...on, treatment }),
        warningsOn(result, "few-draws", "draws-relaxed", "few-clusters"),
      ),
  ]);
}

const PERCENTILES = {
  min: "Least",
  p01: "1%",
  p25: "25%",
  median: "Median",
  p75: "75%",
  p99: "99%",
  max: "Most",
};

function weightTables(result: Result): Block[] {
  const {
    groups,
    weights: { histogram: _, ...weights },
  } = result.diagnostics;
  const percentiles = Object.entries(PERCENTILES).map(([key, header]) =>
    figures<Record<string, number>>(header, (row) => formatNumber(Number(row[key].toPrecision(3)))),
  );
  return joined(
    table(
      "sample-sizes",
      "Effective sample size",
      groups,
      [
        treatmentColumn(result),
        sizeColumn(result),
        countColumn("Effective", "effectiveRows"),
        figures("Heaviest row", (row) => `${formatNumber(100 * row.largestShare, 0.1)}%`),
      ],
      {
        note: "The effective size is the squared sum of the final weights over the sum of their squares.",
      },
    ),
    table("weight-percentiles", "Weights, scaled to average 1", [weights], percentiles),
  );
}

function overlapTables(result: Result): Block[] {
  const { overlap, support = [] } = result.diagnostics;
  const { groups, strongestCovariate, strongestShare } = overlap;
  const unsupported = figures<{ unsupportedShare: number }>(
    "Population with next to no chance of it",
    (row) => formatPercent(row.unsupportedShare, 1),
  );
  const note = sentences(
    "Overlap is called poor when a share is over 5%.",
    strongestCovariate !== null &&
      `The strongest covariate, ${strongestCovariate}, explains ${formatPercent(strongestShare, 1)} of the treatment's variance.`,
  );
  const shares = groups.map(({ label, unsupportedShare }) => ({ label, unsupportedShare }));
  return joined(
    table(
      "overlap",
      "Overlap",
      shares,
      [words(result.settings.treatment, ({ label }) => label), unsupported],
      { note },
    ),
    table("support", "Support for each dose", support, [
      treatmentColumn(result),
      countColumn("Effective rows", "effectiveRows"),
      unsupported,
    ]),
  );
}

export function balanceTables(result: Result): Block[] {
  const { balance: records, balanceStep, calibration } = result.diagnostics;
  const measures = { difference: "standardised difference", correlation: "correlation" };
  return joined(
    table(
      "balance",
      "Balance",
      shownBalance(result),
      [
        words("Covariate", ({ name }) => name),
        words("Label", ({ covariate }) => termLabel(result.settings, covariate) ?? ""),
        treatmentColumn(result),
        words("Measure", ({ measure }) => measures[measure]),
        figures("Before", ({ before }) => formatNumber(before, 0.01)),
        figures("After", ({ after }) => formatNumber(after, 0.01)),
      ],
      { records },
    ),
    table("balance-cost", "What the balance step cost", balanceStep?.groups ?? [], [
      treatmentColumn(result),
      countColumn("Effective rows before", "effectiveRowsBefore"),
      countColumn("Effective rows after", "effectiveRowsAfter"),
    ]),
    table("calibration", "Calibration", calibration, [
      estimandColumn(calibration),
      words("Scope", ({ scope }) => (scope === "fold" ? "by fold" : "pooled")),
      words("Balance", ({ feasible }) => (feasible ? "exact" : "relaxed")),
      countColumn("Constraints", "constraints"),
      figures("Residual", ({ residual }) => residual.toExponential(1)),
      countColumn("Draws", "draws"),
      countColumn("Relaxed", "relaxedDraws"),
      countColumn("Separated", "separatedDraws"),
    ]),
  );
}

const ADJUSTMENTS = {
  withStep: "As reported",
  withoutStep: "No balance step",
  covariatesOnly: "Covariates only",
  withoutCalibration: "No calibration",
  allowance: "Allowance for bias",
};

/** How much the answer hangs on choices that could have gone otherwise. */
function stabilityTables(result: Result): Block[] {
  const { balanceStep, repeats, bic } = result.diagnostics;
  const factor = factorOf(result);
  const errorOf = ({ treatment }: AdjustmentsRow): number =>
    factor * (result.effects.find((row) => row.treatment === treatment)?.stdError ?? 0);
  const adjustments = Object.entries(ADJUSTMENTS).map(([key, header]) =>
    figures<AdjustmentsRow>(header, (row) =>
      formatNumber(factor * row[key as keyof typeof ADJUSTMENTS], errorOf(row)),
    ),
  );
  const unit = percentNote(result, [{ estimand: "mean", at: null }]);
  return joined(
    table(
      "adjustments",
      `The effect on the ${result.survival ? "restricted " : ""}mean under other adjustments${unit}`,
      balanceStep?.effects ?? [],
      [treatmentColumn(result), ...adjustments],
    ),
    table("degrees", "Choice of the polynomial's degree", bic, [
      words("Degree", ({ degree, chosen }) => `${degree}${chosen ? " (chosen)" : ""}`),
      figures("BIC", (row) => formatNumber(row.bic, 1)),
    ]),
    estimateTable(result, "repeats", "Spread between fold splits", repeats, [
      estimandColumn(repeats),
      treatmentColumn(result),
      figures("Standard deviation", ({ spread }) => formatNumber(spread, spread)),
      words("Estimates", ({ estimates, spread }) =>
        estimates.map((one) => formatNumber(one, spread)).join("; "),
      ),
    ]),
  );
}

export function diagnosticsSection(view: View): Section {
  const { result } = view;
  const { balance, overlap } = result.diagnostics;
  const [before, after] = (["before", "after"] as const).map((when) =>
    formatNumber(
      balance.reduce((most, row) => Math.max(most, Math.abs(row[when])), 0),
      0.1,
    ),
  );
  const plots = diagnosticFigures(view);
  return section(
    { title: "Overlap, weights and balance", question: "Did the weighting work?", place: "detail" },
    balance.length > 0 &&
      paragraph(
        `The largest imbalance in a covariate was ${before} before weighting and is ${after} after; under 0.1 is the usual aim.`,
        overlap.poor ? "Overlap is poor." : "No lack of overlap was found.",
      ),
    aside(balanceStepText(result)),
    fold(
      "Diagnostic plots",
      () => [beside(plots)],
      plots.some(({ warnings }) => warnings.length > 0),
    ),
    fold("All diagnostics as tables", () =>
      [weightTables, overlapTables, balanceTables, stabilityTables].map((part) => part(result)),
    ),
  );
}
