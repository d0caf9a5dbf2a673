import type { EffectRow, Estimand, Level, Result, Warning } from "bnnw";
import {
  plotBalance,
  plotBootstrap,
  plotDistribution,
  plotDoseResponse,
  plotEffects,
  plotMethods,
  plotOverlap,
  plotQuantiles,
  plotWeights,
} from "bnnw/plot";
import type { Analysis } from "../model.js";

/** A figure as both the page and the report show it. */
export interface FigureSpec {
  name: string;
  title: string;
  caption: string;
  warnings: Warning[];
  draw: (width: number) => SVGSVGElement;
}

const aboutEstimand = (result: Result, estimand: Estimand): Warning[] =>
  result.warnings.filter((warning) => warning.estimand === estimand);

const withCodes = (result: Result, ...codes: string[]): Warning[] =>
  result.warnings.filter(
    ({ code, estimand = "mean" }) => codes.includes(code) && estimand === "mean",
  );

const populationOf = ({ settings }: Result): string =>
  settings.population === "treated" ? "the treated" : "the whole population";

function levelFigures(result: Result, estimand: "quantile" | "expectile"): FigureSpec[] {
  const title = estimand === "quantile" ? "Quantile" : "Expectile";
  const dose = result.settings.treatmentType !== "discrete";
  return [
    {
      name: `${estimand}-effects`,
      title: `${title} effects`,
      caption:
        "How the low and high ends of the outcome move. This compares distributions: it is not the effect on any one row.",
      warnings: aboutEstimand(result, estimand),
      draw: (width) => plotQuantiles(result, { width, estimand }),
    },
    {
      name: `${estimand}-curves`,
      title: `${title} curves`,
      caption: `The outcome's ${estimand}s, were ${populationOf(result)} given each ${dose ? "dose" : "level"}.`,
      warnings: [],
      draw: (width) =>
        dose
          ? plotDoseResponse(result, { width, estimand })
          : plotQuantiles(result, { width, estimand, show: "responses" }),
    },
  ];
}

export function effectFigures(result: Result): FigureSpec[] {
  const { treatmentType, quantiles, expectiles, thresholds } = result.settings;
  const figures: FigureSpec[] = [];
  if (treatmentType !== "discrete") {
    figures.push({
      name: "dose-response",
      title: "Dose-response curve",
      caption:
        "The outcome, were the whole population given each dose. Trust it least where the histogram is thin.",
      warnings: withCodes(result, "dose-outside-data"),
      draw: (width) => plotDoseResponse(result, { width }),
    });
  }
  figures.push({
    name: "effects",
    title: "Effects",
    caption: "Each effect is measured against the reference. The line at zero means no effect.",
    warnings: [],
    draw: (width) => plotEffects(result, { width }),
  });
  if (quantiles.length > 0) figures.push(...levelFigures(result, "quantile"));
  if (expectiles.length > 0) figures.push(...levelFigures(result, "expectile"));
  if (thresholds.length > 0) {
    figures.push({
      name: "distribution",
      title: "Distribution of the outcome",
      caption: "The share at or below each threshold. A lower line means higher outcomes.",
      warnings: aboutEstimand(result, "distribution"),
      draw: (width) => plotDistribution(result, { width }),
    });
  }
  return figures;
}

export function diagnosticFigures(result: Result, treatment: Level): FigureSpec[] {
  const figures: FigureSpec[] = [
    {
      name: "balance",
      title: "Covariate balance",
      caption:
        "Weighting should pull every covariate towards zero. Balance says nothing about confounders that were not measured.",
      warnings: withCodes(result, "imbalance", "calibration-relaxed"),
      draw: (width) => plotBalance(result, { width }),
    },
    {
      name: "overlap",
      title: "Overlap",
      caption:
        "Both sides should cover the same range. Where only one does, there are no similar rows to compare.",
      warnings: withCodes(result, "poor-overlap", "covariate-determines-treatment"),
      draw: (width) => plotOverlap(result, { width }),
    },
    {
      name: "weights",
      title: "Weights",
      caption: "A long right tail means that a few rows carry much of the estimate.",
      warnings: withCodes(result, "extreme-weights"),
      draw: (width) => plotWeights(result, { width }),
    },
    {
      name: "bootstrap",
      title: "Bootstrap distribution",
      caption:
        "How the headline effect varies from sample to sample. Several humps or far outliers call for care.",
      warnings: withCodes(result, "few-draws", "draws-relaxed", "few-clusters"),
      draw: (width) => plotBootstrap(result, { width, treatment }),
    },
  ];
  return figures.filter(({ name }) => name !== "bootstrap" || result.settings.bootstrap > 0);
}

export function comparedResults({ result, comparisons }: Analysis): Result[] {
  return [result, ...comparisons.flatMap((other) => ("result" in other ? [other.result] : []))];
}

export function methodsFigure(analysis: Analysis, effect: EffectRow): FigureSpec {
  const { estimand, at, treatment } = effect;
  const discrete = analysis.result.settings.treatmentType === "discrete";
  return {
    name: "methods",
    title: "The effect by each method",
    caption:
      "The adjusted methods share one assumption, so their agreement does not rule out a hidden confounder.",
    warnings: [],
    draw: (width) =>
      plotMethods(comparedResults(analysis), {
        width,
        estimand,
        at,
        ...(discrete && { treatment }),
      }),
  };
}
