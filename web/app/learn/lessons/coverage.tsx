import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { formatPercent } from "../../components/index.js";
import type { Repetitions } from "../analyses.js";
import type { LegendItem } from "../charts/chart.js";
import { BLUE, ORANGE, truthLegend } from "../charts/chart.js";
import { plotIntervals } from "../charts/repetitions.js";
import { confounded } from "../diagram.js";
import { formatEffect } from "../experiment.js";
import { coverage as experiment, tally } from "../experiments/coverage.js";
import { Chart, Refusals, Score } from "../figures.js";
import { defineLesson } from "../lesson.js";

const legend: LegendItem[] = [
  truthLegend,
  { label: "Holds it", colour: BLUE, mark: "line" },
  { label: "Misses", colour: ORANGE, mark: "dot" },
];

function Stage({ findings }: { findings: Repetitions }): VNode {
  const runs = useMemo(() => ({ ...findings, methods: tally(findings) }), [findings]);
  return (
    <div class="lesson-plots lesson-tall">
      <Chart title="Effect on sales" legend={legend} data={runs} plot={plotIntervals} />
      <div class="stats">
        {runs.methods.map(({ name, hits, answered, width }) => (
          <Score
            key={name}
            label={`${name} holds it`}
            value={answered > 0 ? formatPercent(hits / answered) : "–"}
            detail={`${hits} of ${answered}; mean width ${formatEffect(width)}`}
            accent={name === "BNNW"}
          />
        ))}
      </div>
    </div>
  );
}

export const coverage = defineLesson({
  slug: "coverage",
  title: "What 95% means",
  summary: "Does mentoring raise sales? Count how often three methods' intervals hold the truth.",
  story:
    "A mentor truly adds 1 sale a week, and experienced sellers with large territories more often get one. Many firms study this, each on its own staff. Every line below is one study's interval. About 95 in 100 should hold the truth. Do they?",
  diagram: ({ strength }) =>
    confounded(
      { treatment: "Mentor", outcome: "Sales", causes: ["Experience", "Territory"] },
      strength > 0,
    ),
  experiment,
  Stage,
  explanation: [
    "One interval either holds the true effect or it does not. The 95% is a promise about the method: repeat the study many times, and about 95 in 100 should hold it. With simulated data, the promise can be checked.",
    "IPW and AIPW, two standard methods, get the same sellers as BNNW. They weight by the inverse of the propensity, and AIPW adds an outcome model.",
  ],
  Details: ({ findings }) => <Refusals effects={findings.effects} />,
  question:
    "Ask for 50% confidence, and count the misses. Then go back to 95% and raise the confounding to 2.5. Which methods keep their promise? Do their misses fall on both sides of the truth?",
  answer:
    "At 50% about half of the intervals should miss. Even an exact 95% method holds the truth between 90 and 99 times in 100, by chance alone. Misses that fall on one side are a sign of bias, and a method that never misses is paying with wider intervals than it needs. Strong confounding strains every method, BNNW too, because few sellers are left to stand in for the other group.",
});
