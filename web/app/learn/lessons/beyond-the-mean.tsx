import type { ResponseRow, Result } from "bnnw";
import { simulate } from "bnnw/simulate";
import type { VNode } from "preact";
import { analyse, type Compared, compare } from "../analyses.js";
import { type Curve, curveLegend, plotCurve } from "../charts/against-truth.js";
import { countControl } from "../controls.js";
import { Chart, Comparison, Warnings } from "../figures.js";
import { defineLesson } from "../lesson.js";

interface Findings {
  dose: { result: Result; curve: Curve };
  binary?: Compared & { curve: Curve };
}

const QUANTILES = [0.1, 0.25, 0.5, 0.75, 0.9];
const DOSES = Array.from({ length: 21 }, (_, step) => (step - 10) / 5);
const SHAPES = ["a straight line", "a quadratic", "a cubic"];

function quantileCurve({ sample, result, unadjusted }: Compared): Curve {
  const ofQuantile = (row: ResponseRow): boolean => row.estimand === "quantile";
  const raw = unadjusted.effects.filter(ofQuantile);
  const points = result.effects.filter(ofQuantile).map((row, index) => ({
    ...row,
    x: row.at ?? 0,
    truth: sample.truth.effect(row),
    unadjusted: raw[index].estimate,
  }));
  return { across: "Quantile of the outcome", up: "Effect", points, dots: true };
}

async function fitDose(rows: number, seed: number, degree: number | "bic", signal: AbortSignal) {
  const sample = simulate("curved-dose", { rows, seed });
  const options = { degree, doses: DOSES, reference: 0 };
  const [result, unadjusted] = await Promise.all([
    analyse(sample, signal, options),
    analyse(sample, signal, { ...options, method: "unadjusted", bootstrap: 0 }),
  ]);
  const points = result.responses.map((row, index) => ({
    ...row,
    x: Number(row.treatment),
    truth: sample.truth.response(row),
    unadjusted: unadjusted.responses[index].estimate,
  }));
  return { result, curve: { across: "Dose", up: "Mean outcome", points, dots: false } };
}

function QuantileEffects(binary: Compared & { curve: Curve }): VNode {
  return (
    <>
      <Chart
        title="Quantile effects of a yes-or-no treatment"
        caption="How far each quantile of the outcome would move if everyone were treated rather than no one. The figures below give the effect on the mean."
        legend={curveLegend}
        data={binary.curve}
        plot={plotCurve}
      />
      <Comparison {...binary} />
      <Warnings result={binary.result} />
    </>
  );
}

function View({ findings: { dose, binary } }: { findings: Findings }): VNode {
  const shape = SHAPES[(dose.result.settings.degree ?? 1) - 1];
  const chooser = dose.result.diagnostics.bic.length > 0 ? "BIC chose" : "You chose";
  return (
    <>
      <Chart
        title="A dose-response curve"
        caption={`The mean outcome if everyone took the same dose. ${chooser} ${shape}; the truth is a quadratic.`}
        legend={curveLegend}
        data={dose.curve}
        plot={plotCurve}
      />
      <Warnings result={dose.result} />
      {binary && <QuantileEffects {...binary} />}
    </>
  );
}

export const beyondTheMean = defineLesson({
  slug: "beyond-the-mean",
  title: "Beyond the mean",
  summary: "Dose-response curves, and effects on the bottom and the top of the distribution.",
  introduction: [
    "One average can hide a lot. A dose may help up to a point and then do harm. A treatment may raise the top of the outcome's distribution while it lowers the bottom.",
    "The same method answers these questions. Only the last fit changes, from a weighted mean to a weighted curve or a weighted quantile, and with it what calibration has to balance.",
  ],
  controls: {
    degree: {
      label: "Degree of the curve",
      hint: "1 is a straight line. BIC lets the data choose.",
      initial: "bic",
      choices: ["1", "2", "3", "bic"].map((value) => ({ value, label: value.toUpperCase() })),
    },
    spread: {
      label: "Noise under treatment",
      hint: "For the yes-or-no treatment. Without treatment it is 1.",
      initial: 2,
      min: 0.5,
      max: 4,
      step: 0.5,
    },
    rows: countControl("Rows", [400, 800, 3000], 800),
  },
  async run({ degree, spread, rows, seed }, { signal, show, first }) {
    const dose = await fitDose(rows, seed, degree === "bic" ? degree : Number(degree), signal);
    if (first) show({ dose }, 0.4);
    const sample = simulate("adjustable", { rows, seed, parameters: { spread } });
    const binary = await compare(sample, signal, { quantiles: QUANTILES });
    show({ dose, binary: { ...binary, curve: quantileCurve(binary) } }, 1);
  },
  View,
  question:
    "Force a straight line, with 3,000 rows. Do the intervals warn you that the shape is wrong? Then raise the noise under treatment to 4. The average effect is still 1: would you recommend the treatment?",
  answer:
    "The intervals are narrow around a wrong shape: they allow for chance, and not for a model that cannot bend. With more noise the treatment lowers the worst outcomes while it raises the best, which the average hides. A quantile effect compares two distributions. It does not say what happens to any one person.",
});
