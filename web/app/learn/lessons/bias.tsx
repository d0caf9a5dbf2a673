import { simulate } from "bnnw/simulate";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { formatCount, formatNumber, Stat } from "../../components/index.js";
import { average, type Repetitions, repeat } from "../analyses.js";
import { BLUE, ORANGE, truthLegend } from "../charts/chart.js";
import { binErrors, plotErrors, steadyRange } from "../charts/repetitions.js";
import { countControl } from "../controls.js";
import { Chart, Refusals } from "../figures.js";
import { defineLesson } from "../lesson.js";

const estimators = [
  { method: "dnnw", name: "DNNW", title: "DNNW: the network's weights alone", colour: ORANGE },
  { method: "bnnw", name: "BNNW", title: "BNNW: the same weights, calibrated", colour: BLUE },
] as const;

function histogramsOf({ effects, truth, planned }: Repetitions) {
  const errors = effects.map((rows) => rows.flatMap((row) => (row ? row.estimate - truth : [])));
  const range = steadyRange([-0.1, 0.3, ...errors.flat()], 0.2);
  const tallest = Math.max(planned / 8, ...errors.flatMap((own) => binErrors(own, range)));
  return estimators.map((one, index) => ({ ...one, errors: errors[index], range, tallest }));
}

function spreadOf(errors: readonly number[]): number {
  const centre = average(errors);
  const squares = errors.reduce((sum, error) => sum + (error - centre) ** 2, 0);
  return Math.sqrt(squares / (errors.length - 1));
}

function View({ findings }: { findings: Repetitions }): VNode {
  const histograms = useMemo(() => histogramsOf(findings), [findings]);
  const format = (value: number): string => formatNumber(value, 0.01);
  return (
    <>
      <div class="stats">
        <Stat
          label="Samples"
          value={formatCount(findings.effects[0].length)}
          detail={`of ${findings.planned}`}
        />
        {histograms.map(({ name, errors }) => (
          <Stat
            key={name}
            label={`${name}'s mean error`}
            value={format(average(errors))}
            detail={`Standard deviation ${format(spreadOf(errors))}`}
            accent={name === "BNNW"}
          />
        ))}
      </div>
      <Refusals effects={findings.effects} />
      {histograms.map((histogram) => (
        <Chart
          key={histogram.name}
          title={histogram.title}
          legend={[{ ...truthLegend, label: "No error" }]}
          data={histogram}
          plot={plotErrors}
        />
      ))}
    </>
  );
}

export const bias = defineLesson({
  slug: "bias",
  title: "Why network weights alone are biased",
  summary: "Watch the errors of hundreds of studies pile up, with and without calibration.",
  introduction: [
    "A neural network can learn the weights, but it has to be held back or it learns noise. Held back, it tends to correct too little. The estimate from its weights alone, called DNNW, inherits that bias.",
    "BNNW then calibrates the weights: it tilts them as little as it can, until they exactly balance what predicts the outcome. Below, both analyse one fresh sample after another, each with 20 covariates. The true effect is 1.",
  ],
  controls: {
    treatment: {
      label: "Treatment",
      hint: "For a dose, the effect is that of one more unit.",
      initial: "dose",
      choices: [
        { value: "dose", label: "A dose" },
        { value: "binary", label: "Yes or no" },
      ],
    },
    rows: countControl("Rows in each sample", [250, 500, 1000, 2000], 500),
    samples: countControl("Samples", [30, 100, 300], 100),
  },
  run(settings, job) {
    const hasDose = settings.treatment === "dose";
    const design = hasDose ? "confounded-dose" : "confounded-binary";
    const slope = hasDose ? { degree: 1, doses: [0, 1], reference: 0 } : {};
    return repeat(
      (seed) => simulate(design, { rows: settings.rows, seed }),
      estimators.map(({ method }) => ({ method, bootstrap: 0, ...slope })),
      settings,
      job,
    );
  },
  View,
  question:
    "Run it with 250 rows, then with 2,000. Each time, set DNNW's mean error against its standard deviation. Does more data make the bias safe to ignore?",
  answer:
    "No. The bias shrinks, but so does the spread, and an interval only allows for the spread. A bias of one standard deviation makes a 95% interval miss one time in six. BNNW's errors gather much nearer zero, because what is left of its bias is the product of two errors: the weights' and the outcome model's.",
});
