import { formatFigure, formatNumber } from "../../lib/report.mjs";
import { jackknife, mean, standardDeviation } from "../../lib/statistics.mjs";
import { keyName } from "../metrics.mjs";
import { atLeast, atMost, nominalCoverage } from "../tables.mjs";

/** @typedef {import("../context.mjs").Run} Run */
/** @typedef {import("../sample.mjs").Row & Partial<import("bnnw").EffectRow>} Row */

/** @param {Row} row A set without limits covers too, unless the truth lies in its gap. */
function covers({ shape, gapLower = 0, gapUpper = 0, lower, upper, truth }) {
  if (shape === "line") return true;
  if (shape === "rays") return truth <= gapLower || truth >= gapUpper;
  return Number(lower) <= truth && truth <= Number(upper);
}

/**
 * @template Item
 * @param {readonly Item[]} items
 * @param {(item: Item) => number | boolean} valueIn
 */
const average = (items, valueIn) => jackknife(items.map(valueIn).map(Number), mean);

const answered = (/** @type {Run} */ { samples }) => samples.filter(({ refusal }) => !refusal);

/** @param {Run} run Each effect, with its row in every sample. */
function seriesOf(run) {
  const samples = answered(run);
  return samples[0].effects.map((first, at) => ({
    name: [run.arm.recipe, first.category, first.at && keyName(first)].filter(Boolean).join(", "),
    rows: /** @type {Row[]} */ (samples.map(({ effects }) => effects[at])),
  }));
}

/**
 * @param {readonly Run[]} runs
 * @returns {Required<import("../../lib/report.mjs").Findings>}
 */
function coverageFindings(runs) {
  const series = runs.flatMap(seriesOf);
  const rows = series.map(({ name, rows }) => [
    name,
    `${rows.length}`,
    formatFigure(average(rows, (row) => row.estimate - row.truth)),
    formatNumber(standardDeviation(rows.map(({ estimate }) => estimate))),
    formatNumber(mean(rows.map(({ stdError }) => stdError ?? 0))),
    formatFigure(average(rows, covers)),
  ]);
  return {
    blocks: [{ header: ["Design", "Samples", "Bias", "SD", "Std. error", "Coverage"], rows }],
    targets: series.flatMap(({ name, rows }) =>
      nominalCoverage(`${name}: coverage`, average(rows, covers)),
    ),
  };
}

/**
 * @param {import("../context.mjs").Context} context
 * @param {string[]} recipes
 */
const runAll = (context, ...recipes) =>
  context.run(recipes.map((recipe) => ({ recipe, samples: 400 })));

/** @type {import("../context.mjs").Study[]} */
export const kindStudies = [
  {
    name: "outcomes",
    title: "Several outcomes, and categories",
    async run(context) {
      const { blocks, targets } = coverageFindings(await runAll(context, "categories"));
      for (const run of await runAll(context, "ten-nulls")) {
        const tests = answered(run).map(({ effects }) => /** @type {Row[]} */ (effects));
        const finds = (/** @type {"pValue" | "adjustedPValue"} */ key) =>
          average(tests, (rows) => rows.some((row) => Number(row[key]) < 0.05));
        targets.push(
          ...nominalCoverage(
            "ten null outcomes: coverage",
            average(tests, (rows) => mean(rows.map(covers).map(Number))),
          ),
          ...atMost(
            `ten null outcomes: any false finding (unadjusted ${formatNumber(finds("pValue").value)})`,
            finds("adjustedPValue"),
            0.07,
          ),
        );
      }
      return { blocks, targets };
    },
  },
  {
    name: "trials",
    title: "Randomised trials",
    async run(context) {
      const runs = await runAll(
        context,
        "trial",
        "idle-trial",
        "block-trial",
        "pair-trial",
        "chance-trial",
      );
      const { blocks, targets } = coverageFindings(runs);
      for (const run of runs) {
        const pairs = answered(run).map(({ effects, plainEffects = [] }) => [
          effects[0].estimate,
          plainEffects[0].estimate,
        ]);
        const ratio = jackknife(
          pairs,
          (some) =>
            standardDeviation(some.map(([own]) => own)) /
            standardDeviation(some.map(([, plain]) => plain)),
        );
        targets.push(...atMost(`${run.arm.recipe}: SD over the plain difference's`, ratio, 1.03));
      }
      return { blocks, targets };
    },
  },
  {
    name: "strata",
    title: "A subpopulation of a survey with two units in each stratum",
    run: async (context) => coverageFindings(await runAll(context, "strata")),
  },
  {
    name: "instruments",
    title: "Instruments",
    async run(context) {
      const { blocks, targets } = coverageFindings(
        await runAll(context, "instrument", "instrumented-dose"),
      );
      for (const run of await context.run([
        { recipe: "weak-instrument", samples: 400, hard: true },
      ])) {
        const [{ rows }] = seriesOf(run);
        const f = mean(answered(run).map(({ compliance }) => compliance?.f ?? 0));
        const unbounded = mean(rows.map(({ shape }) => Number(shape !== "interval")));
        targets.push(
          ...atLeast(
            `mean F of ${formatNumber(f)}, ${formatNumber(unbounded)} unbounded: coverage`,
            average(rows, covers),
            0.92,
          ),
        );
      }
      return { blocks, targets };
    },
  },
];
