// How a teacher's lesson is shown.
import type { EffectRow } from "bnnw";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { METHODS } from "../../lib/description/choices.js";
import { estimandText, levelText } from "../../lib/description/effects.js";
import { formatInterval, formatNumber, formatPercent } from "../../lib/description/numbers.js";
import type { LessonDefinition } from "../../lib/extras.js";
import {
  type Curve,
  curveLegend,
  type Estimates,
  plotCurve,
  plotEstimates,
} from "../learn/charts/against-truth.js";
import { BLUE, GREY, truthLegend } from "../learn/charts/chart.js";
import { BalanceChart, Chart, Score, Warnings } from "../learn/figures.js";
import { defineLesson, type Lesson } from "../learn/lesson.js";
import { type OwnFindings, ownExperiment } from "./own-experiment.js";

function estimatesOf({ result: { settings }, effect, unadjusted, truth }: OwnFindings): Estimates {
  return {
    truth,
    across:
      effect.estimand === "mean"
        ? `Effect on ${settings.outcome}`
        : `${estimandText(effect)}: the effect`,
    precision: effect.stdError || undefined,
    rows: [
      ...(unadjusted ? [{ label: "Unadjusted", effect: unadjusted, colour: GREY }] : []),
      { label: METHODS[settings.method].name, effect, colour: BLUE },
    ],
  };
}

function curveOf({ result: { settings }, all }: OwnFindings): Curve {
  const points = all.map(({ effect, truth, unadjusted }) => ({
    ...effect,
    x: Number(effect.treatment),
    truth,
    unadjusted: unadjusted?.estimate ?? Number.NaN,
  }));
  // Every effect is zero at the reference, and the band pinches there.
  const origin = { estimate: 0, stdError: 0, lower: 0, upper: 0, truth: 0, unadjusted: 0 };
  points.push({ ...points[0], ...origin, x: Number(settings.reference) });
  points.sort((left, right) => left.x - right.x);
  return { across: settings.treatment, up: `Effect on ${settings.outcome}`, points, dots: false };
}

function Stage({ findings }: { findings: OwnFindings }): VNode {
  const { effect, truth, unadjusted, result, all } = findings;
  const { treatment, treatmentType, method, confidence } = result.settings;
  const [estimates, curve] = useMemo(
    () => [estimatesOf(findings), curveOf(findings)] as const,
    [findings],
  );
  const { name } = METHODS[method];
  const level = formatPercent(confidence, 1);
  const scored = ({ estimate, lower, upper }: EffectRow) => ({
    value: formatNumber(estimate, effect.stdError),
    detail: `${level}: ${formatInterval(lower, upper, effect.stdError)}`,
  });
  const legend = curveLegend.map((item) => ({
    ...item,
    label: item.label.replace("BNNW", name).replace("95%", level),
  }));
  const compared = `${levelText(effect.treatment)} against ${levelText(effect.reference)}`;
  return (
    <div class="lesson-plots">
      {treatmentType !== "discrete" && all.length > 1 ? (
        <Chart title="Along the dose" legend={legend} data={curve} plot={plotCurve} />
      ) : (
        <Chart
          title={`The effect of ${treatment}`}
          legend={[truthLegend]}
          data={estimates}
          plot={plotEstimates}
        />
      )}
      <div class="stats">
        <Score label="True effect" value={formatNumber(truth, effect.stdError)} detail={compared} />
        {unadjusted && <Score label="Unadjusted" {...scored(unadjusted)} />}
        <Score label={name} {...scored(effect)} accent />
      </div>
    </div>
  );
}

function Details({ findings: { result } }: { findings: OwnFindings }): VNode {
  return (
    <>
      <Warnings result={result} />
      {result.diagnostics.balance.length > 0 && (
        <BalanceChart
          result={result}
          caption="How each covariate goes with the treatment, before and after weighting."
        />
      )}
    </>
  );
}

export function ownLesson(lesson: LessonDefinition): Lesson {
  const experiment = ownExperiment(lesson);
  const { name, title, story = "", explanation = [], question, answer } = lesson;
  const words = { title, summary: story, story, explanation, question, answer };
  return defineLesson({ slug: name, ...words, experiment, Stage, Details });
}
