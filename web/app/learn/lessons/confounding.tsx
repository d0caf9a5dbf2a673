import { simulate } from "bnnw/simulate";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { formatCount, formatPercent, Stat } from "../../components/index.js";
import { type Compared, compare } from "../analyses.js";
import { groupLegend, peopleOf, plotDensities, plotPeople } from "../charts/sample.js";
import { countControl, strengthControl } from "../controls.js";
import { BalanceChart, Chart, Comparison, formatEffect, Warnings } from "../figures.js";
import { defineLesson } from "../lesson.js";

function View({ findings }: { findings: Compared }): VNode {
  const { sample, result } = findings;
  const sides = useMemo(
    () => [
      { name: "as observed", people: peopleOf(sample) },
      { name: "weighted", people: peopleOf(sample, result) },
    ],
    [sample, result],
  );
  const effective = result.diagnostics.groups.reduce((sum, group) => sum + group.effectiveRows, 0);
  return (
    <>
      <Comparison {...findings}>
        <Stat
          label="Effective rows"
          value={formatCount(effective)}
          detail={`${formatPercent(effective / result.rows.used)} of the sample`}
        />
      </Comparison>
      <Warnings result={result} />
      <div class="columns lesson-pair">
        {sides.map(({ name, people }) => (
          <Chart
            key={name}
            title={`The sample, ${name}`}
            legend={groupLegend}
            data={people}
            plot={plotPeople}
          />
        ))}
      </div>
      <p class="hint prose">
        A dot's area is its weight, and the lines are the groups' mean outcomes. The gap between
        them is the estimate.
      </p>
      <div class="columns lesson-pair">
        {sides.map(({ name, people }) => (
          <Chart key={name} title={`x1, ${name}`} data={people} plot={plotDensities} />
        ))}
      </div>
      <BalanceChart
        result={result}
        caption="The gap between the groups in each covariate. Only x1 and x2 steer the treatment; the others differ by chance."
      />
    </>
  );
}

export const confounding = defineLesson({
  slug: "confounding",
  title: "Confounding and weights",
  summary: "Why comparing the treated with the untreated misleads, and what weights do about it.",
  introduction: [
    "People who take a treatment often differ from those who do not. Here, people high in the covariates x1 and x2 are more often treated, and would have done better anyway. The raw difference between the groups mixes that head start with the treatment's effect.",
    "Weights undo the mixing. A person whose treatment was unusual for someone like them counts for more, until both groups resemble the whole sample.",
  ],
  controls: {
    strength: strengthControl(1.5),
    effect: { label: "True effect", initial: 1, min: -2, max: 2, step: 0.25, format: formatEffect },
    rows: countControl("Rows", [300, 1000, 3000], 1000),
  },
  async run({ strength, effect, rows, seed }, { signal, show }) {
    const sample = simulate("adjustable", { rows, seed, parameters: { strength, effect } });
    show(await compare(sample, signal), 1);
  },
  View,
  question:
    "Set the true effect to −0.5, so that the treatment does harm, and the confounding to 0. Now raise the confounding. When does the unadjusted figure start to say that the treatment helps? What does it cost to correct it?",
  answer:
    "Mild confounding is enough to turn the sign, and the unadjusted interval stays narrow around the wrong value. The weighted estimate stays near the truth, but a few people carry more and more of it: the effective rows fall, and the interval widens.",
});
