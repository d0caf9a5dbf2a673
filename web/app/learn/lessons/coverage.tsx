import { simulate } from "bnnw/simulate";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { formatPercent, Stat } from "../../components/index.js";
import { average, covers, type Repetitions, repeat } from "../analyses.js";
import { BLUE, ORANGE, truthLegend } from "../charts/chart.js";
import { plotIntervals, steadyRange } from "../charts/repetitions.js";
import { countControl, strengthControl } from "../controls.js";
import { Chart, formatEffect, type LegendItem, Refusals } from "../figures.js";
import { defineLesson } from "../lesson.js";

const estimators = [
  { method: "bnnw", name: "BNNW", how: "calibrated network weights" },
  { method: "aipw", name: "AIPW", how: "inverse propensities with an outcome model" },
  { method: "ipw", name: "IPW", how: "inverse propensities alone" },
] as const;

const legend: LegendItem[] = [
  truthLegend,
  { label: "Holds the truth", colour: BLUE, mark: "line" },
  { label: "Misses", colour: ORANGE, mark: "dot" },
];

function runsOf({ effects, truth, planned }: Repetitions) {
  const runs = estimators.map((estimator, index) => {
    const answered = effects[index].filter((row) => row !== null);
    const misses = answered.filter((row) => !covers(row, truth));
    return {
      ...estimator,
      effects: effects[index],
      misses,
      answered: answered.length,
      hits: answered.length - misses.length,
      width: average(answered.map((row) => (row.upper ?? 0) - (row.lower ?? 0))),
    };
  });
  // One huge interval may run off the plot, so that it does not flatten the rest. A miss may not.
  const reach = Math.max(0.4, ...runs.map(({ width }) => width || 0));
  const missed = runs.flatMap(({ misses }) => misses.map((row) => row.estimate));
  const range = steadyRange([truth - reach, truth + reach, ...missed], 0.25);
  return runs.map((run) => ({ ...run, truth, planned, range }));
}

function View({ findings }: { findings: Repetitions }): VNode {
  const runs = useMemo(() => runsOf(findings), [findings]);
  return (
    <>
      <div class="stats">
        {runs.map(({ name, hits, answered, width }) => (
          <Stat
            key={name}
            label={`${name} holds the truth`}
            value={answered > 0 ? formatPercent(hits / answered) : "–"}
            detail={`${hits} of ${answered}; mean width ${formatEffect(width)}`}
            accent={name === "BNNW"}
          />
        ))}
      </div>
      <Refusals effects={findings.effects} />
      {runs.map((run, index) => (
        <Chart
          key={run.name}
          title={`${run.name}: ${run.how}`}
          legend={index === 0 ? legend : undefined}
          data={run}
          plot={plotIntervals}
        />
      ))}
    </>
  );
}

export const coverage = defineLesson({
  slug: "coverage",
  title: "What 95% means",
  summary: "Count how often the intervals of three methods hold the truth.",
  introduction: [
    "One interval either holds the true effect or it does not. The 95% is a promise about the method: repeat the study many times, and about 95 intervals in 100 should hold it. With simulated data, the promise can be checked.",
    "Each line below is the interval from one fresh sample. IPW and AIPW, two standard methods, get the same samples. They weight by the inverse of the propensity, which is the estimated chance of the treatment that a person got.",
  ],
  controls: {
    confidence: {
      label: "Confidence",
      initial: 0.95,
      choices: [0.5, 0.8, 0.95, 0.99].map((value) => ({ value, label: formatPercent(value) })),
    },
    strength: strengthControl(1),
    rows: countControl("Rows in each sample", [200, 500, 1000], 500),
    samples: countControl("Samples", [20, 100, 200], 100),
  },
  run(settings, job) {
    const { rows, strength, confidence } = settings;
    return repeat(
      (seed) => simulate("adjustable", { rows, seed, parameters: { strength } }),
      estimators.map(({ method }) => ({ method, confidence })),
      settings,
      job,
    );
  },
  View,
  question:
    "Ask for 50% confidence, and count the misses. Then go back to 95% and raise the confounding to 2.5. Which methods keep their promise? Do their misses fall on both sides of the truth?",
  answer:
    "At 50% about half of the intervals should miss. Even an exact 95% method holds the truth between 90 and 99 times in 100, by chance alone. Misses that fall on one side are a sign of bias, and a method that never misses is paying with wider intervals than it needs. Strong confounding strains every method, BNNW too, because few people are left to stand in for the other group.",
});
