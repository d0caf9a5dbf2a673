// The methods, as they were used. Each sentence is here only if the result shows that it applies.
import { METHODS } from "../../description/choices.js";
import { heapsOf } from "../../description/curve.js";
import { confidenceText, levelText, listed, plural } from "../../description/effects.js";
import { formatCount } from "../../description/numbers.js";
import { coefficientScale } from "../../description/scales.js";
import { conditionsOf } from "../../description/selection.js";
import { subgroupColumns } from "../../description/subgroups.js";
import type { Method, Population } from "../../options.js";
import type { Result, Settings } from "../../result/types.js";
import { aside, given, paragraph, type Section, section, sentences } from "../blocks.js";
import { isAdjusted, isDose } from "../parts.js";
import type { Study, View } from "../view.js";
import { targetingMethods } from "./targeting.js";

const NETWORK =
  "A neural network learned stabilised weights from the treatment and the covariates.";
const PROPENSITY =
  "Gradient boosting learned the propensity score, which was floored at 1% or a tenth of a level's share.";

/** Each method's name within a sentence, and where its weights come from. */
const DESCRIPTIONS: Record<Method, [name: string, weights: string]> = {
  bnnw: ["balanced neural networks weighting (BNNW; Wu, Wang, Huang and Zhang)", NETWORK],
  dnnw: ["deep neural network weighting (DNNW), without calibration", NETWORK],
  "p-bnnw": [
    "calibrated inverse propensity weighting (p-BNNW; Wu, Wang, Huang and Zhang)",
    PROPENSITY,
  ],
  ipw: ["normalised inverse propensity weighting (IPW)", PROPENSITY],
  aipw: ["augmented inverse propensity weighting (AIPW)", PROPENSITY],
  ldml: ["localized debiased machine learning (LDML; Kallus, Mao and Uehara)", PROPENSITY],
  goe: [
    "generalised optimisation estimation (GOE; Ai, Linton, Motegi and Zhang)",
    "Entropy balancing gave weights under which the treatment is uncorrelated with the covariates.",
  ],
  unadjusted: ["comparing the observed outcomes, without adjustment for covariates", ""],
};

const TARGETS: Record<Population, string> = {
  all: "the whole population",
  treated: "the treated",
  untreated: "the untreated",
  overlap:
    "the overlap population, in which rows count by how evenly they could have had each level",
};

export const methodName = (method: Method): string => DESCRIPTIONS[method][0];

const isAugmented = (method: Method): boolean => method === "aipw" || method === "ldml";

export function sampleText(result: Result): string {
  const { settings, rows, diagnostics, sample } = result;
  const conditions = conditionsOf(result).map(({ text }) => text);
  const lacksOutcomes = rows.reasons.some(({ reason }) => reason === "missing-outcome");
  const known = isAdjusted(result) ? "the treatment and the covariates" : "the treatment";
  const hasGaps = sample?.covariates.some(({ missing }) => missing.some(Boolean));
  return sentences(
    `The analysis used ${formatCount(rows.used)} of ${plural(rows.used + rows.dropped, "row")}.`,
    conditions.length > 0 && `It was restricted to rows where ${listed(conditions)}.`,
    rows.people !== undefined &&
      `Each row stood for as many independent people as its count in ${settings.frequency}, ${formatCount(rows.people)} in all.`,
    settings.weights !== null &&
      `Every average took the sampling weights in ${settings.weights}${diagnostics.survey ? "" : "; the intervals do not allow for strata"}.`,
    diagnostics.survey &&
      `The bootstrap's multipliers were rescaled within the strata of ${settings.strata} (Rao and Wu), with every sampling unit of the table kept in the design, and intervals had at most ${plural(diagnostics.survey.degreesOfFreedom, "degree")} of freedom.`,
    result.effects[0]?.category !== undefined &&
      "Each category's share was estimated as an outcome, and the shares were scaled to add up to one.",
    (settings.outcomes || result.effects[0]?.category !== undefined) &&
      settings.bootstrap > 0 &&
      "P-values were adjusted for the number of outcomes by Romano and Wolf's step-down procedure on joint draws.",
    diagnostics.outcomeLoss?.length
      ? `Rows without an outcome stayed in the target population, and rows with one were weighted to stand for them, assuming that outcomes are missing at random given ${known}.`
      : lacksOutcomes &&
          "Rows without an outcome were left out, so the estimates describe those with one (a complete-case analysis).",
    hasGaps &&
      isAdjusted(result) &&
      "Missing covariates were handled by indicators of being missing.",
  );
}

/** How a trial was randomised. */
export function lotText({ randomized }: Settings): string {
  if (typeof randomized !== "object") return "with the same chances for all";
  return "blocks" in randomized
    ? `within the blocks of ${randomized.blocks}`
    : `with the chances in ${randomized.probability}`;
}

function calibrationText({ diagnostics: { calibration } }: Result): string {
  if (calibration.length === 0) return "";
  const byFold = calibration.filter(({ scope }) => scope === "fold").length;
  const where =
    byFold === calibration.length ? "in each fold" : "in each fold where that was feasible";
  return sentences(
    `The weights were then calibrated ${byFold > 0 ? where : "over all rows"}, by the least exponential tilt that balances the outcome model's predictions.`,
    calibration.some(({ feasible }) => !feasible) &&
      "Exact balance was out of reach, so the constraints were relaxed.",
  );
}

export function estimatorText(result: Result): string {
  const { settings, diagnostics } = result;
  const { method, tuning, folds, repeats, randomized } = settings;
  const known =
    randomized && `The weights were known from the randomisation, ${lotText(settings)}.`;
  if (known && settings.covariates.length === 0)
    return `${known} Weighted arms were compared, without covariates.`;
  const [name, learned] = DESCRIPTIONS[method];
  const weights = known || learned;
  const calibrates = method === "bnnw" || method === "p-bnnw";
  const start = tuning.boosting.start === "smooth" ? ", starting from a sparse regression" : "";
  const search = tuning.balance?.search
    ? ", and in the features that a sparse regression, a radial network and boosted trees found in the outcome and the treatment"
    : "";
  const covariates =
    method === "unadjusted" ? "" : `, with ${plural(settings.covariates.length, "covariate")}`;
  return sentences(
    `Effects in ${TARGETS[settings.population]}${settings.population === "overlap" ? "," : ""} were estimated by ${name}${covariates}.`,
    weights,
    (calibrates || isAugmented(method)) && `The outcome was modelled by gradient boosting${start}.`,
    METHODS[method].usesFolds &&
      `Learning was cross-fitted over ${folds} folds${repeats > 1 ? `, and estimates were averaged over ${repeats} random splits into folds` : ""}.`,
    diagnostics.balanceStep &&
      `A balance step, which is an addition to the published method, tilted the weights towards balance in the covariates${search}.`,
    calibrates && calibrationText(result),
  );
}

export function curveText(result: Result): string {
  if (!isDose(result)) return "";
  const { settings, diagnostics, coefficients, curveTests = [] } = result;
  const mean = coefficients.find(({ estimand }) => estimand === "mean");
  const link = mean ? coefficientScale(result, mean) : "identity";
  const choice =
    diagnostics.bic.length > 0
      ? ", which BIC chose; the intervals do not allow for that choice"
      : "";
  const scale = link === "identity" ? "" : `, on the ${link} scale,`;
  const shape =
    settings.curve === "spline"
      ? `a natural cubic spline with ${plural(diagnostics.knots?.length ?? 0, "knot")} at quantiles of the dose`
      : `a polynomial of degree ${settings.degree}${choice}`;
  const heaps = heapsOf(result).map(levelText);
  return sentences(
    `The dose-response curve${scale} was ${shape}.`,
    heaps.length > 0 && `The response at ${listed(heaps)} was estimated apart from the curve.`,
    curveTests.length > 0 && "Its shape was judged by Wald tests on a spline.",
  );
}

export function intervalText({ settings, diagnostics }: Result): string {
  const { bootstrap, method, tuning, cluster } = settings;
  if (bootstrap === 0) return "No intervals were computed.";
  const level = `${confidenceText(settings)} confidence intervals`;
  const draws = `${formatCount(bootstrap)} weighted bootstrap draws`;
  const clusters =
    cluster !== null &&
    `The ${plural(diagnostics.clusters ?? 0, "cluster")} of ${cluster}, and not the rows, were taken as independent.`;
  if (isAugmented(method)) {
    return sentences(
      `The ${level} of differences are normal ones from the influence function, and the bands come from ${draws} of it.`,
      clusters,
    );
  }
  const refit = diagnostics.calibration.length > 0 ? "calibrated and fitted" : "fitted";
  const refitted = `${refit} again${METHODS[method].usesFolds ? " without retraining" : ""}`;
  const bias = diagnostics.balanceStep ? ", and by an allowance for the bias that may remain" : "";
  return sentences(
    diagnostics.linearDraws
      ? `The ${level} are percentile intervals of ${draws}. They came from the estimate's linear approximation in the multipliers wherever the first few, ${refitted}, agreed with it. Otherwise each was ${refit} again.`
      : `The ${level} are percentile intervals of ${draws}, each of which was ${refitted}.`,
    (method === "dnnw" || method === "ipw") &&
      !settings.randomized &&
      "They treat the weights as known.",
    tuning.bootstrap?.widen &&
      `The draws were widened by Student's t where few ${cluster === null ? "rows" : "clusters"} held much of the variance${bias}.`,
    clusters,
  );
}

export function furtherText({ result, comparisons = [] }: View): string {
  const { sensitivity, heterogeneity = [] } = result;
  const columns = subgroupColumns(result);
  const checks = given([
    Boolean(sensitivity?.robustness.length) &&
      "robustness values from bounds on omitted-variable bias",
    sensitivity?.robustness.some(({ eValue }) => eValue !== null) && "E-values",
    Boolean(sensitivity?.benchmarks.length) && "benchmarks against measured covariates",
    Boolean(sensitivity?.bounds.length) && "bounds under the marginal sensitivity model",
  ]);
  const others = comparisons.flatMap((other) =>
    "result" in other ? DESCRIPTIONS[other.method][0] : [],
  );
  return sentences(
    columns.length > 0 && `Effects were also estimated within the groups of ${listed(columns)}.`,
    heterogeneity.length > 0 &&
      "Their equality was tested on the joint draws, with no correction for the number of tests.",
    checks.length > 0 && `Sensitivity to hidden confounding was assessed by ${listed(checks)}.`,
    others.length > 0 &&
      `For comparison, the effect was also estimated by ${others.join("; by ")}.`,
  );
}

export function methodsSection(view: View, study: Study): Section {
  const { version, seed } = view.result.settings;
  return section(
    { title: "Methods", place: "background" },
    paragraph(
      study.methods(view),
      targetingMethods(view.result),
      `The analysis was run with bnnw ${version} and seed ${seed}.`,
    ),
  );
}

export function sourcesSection({ result: { settings }, code }: View): Section {
  const tuning = Object.entries(settings.tuning).map(([part, values]) => {
    const pairs = Object.entries(values).map(
      ([name, value]) => `${name} ${[value].flat().join(" × ")}`,
    );
    return `${part}: ${pairs.join(", ")}`;
  });
  return section(
    { title: "Citation and tuning", place: "background" },
    paragraph(
      "Zeqi Wu, Meilin Wang, Wei Huang and Zheng Zhang (2025). A New and Efficient Debiased Estimation of General Treatment Models by Balanced Neural Networks Weighting. arXiv:2507.04044.",
    ),
    paragraph(`Software: bnnw, version ${settings.version}. Seed: ${settings.seed}.`),
    aside(
      METHODS[settings.method].usesFolds &&
        `Tuning, as far as the method has each part. ${tuning.join("; ")}.`,
    ),
    code && { kind: "code", text: code },
  );
}
