import { jackknife, mean } from "../../lib/statistics.mjs";
import { easyFamilies, hardFamilies, unseenFamilies } from "../designs/random.mjs";
import { meanKey, measure, medianKey, viewOf } from "../metrics.mjs";
import { atLeast, atMost, judged } from "../tables.mjs";
import { candourTable, warnedMisses } from "../warnings.mjs";

/** @typedef {import("../context.mjs").Run} Run */

/** @type {(run: Run, isEasy: boolean) => import("../../lib/report.mjs").Target[]} */
function familyTargets({ label, samples }, isEasy) {
  const { rmse, coverage, width } = measure(samples, "effects", meanKey);
  const silent = samples.map((sample) => Number(warnedMisses([sample], meanKey).includes(0)));
  return [
    ...atMost(`${label}: RMSE`, rmse, isEasy ? 0.06 : 0.1),
    ...atLeast(`${label}: coverage`, coverage, 0.88),
    ...atMost(`${label}: mean length`, width, isEasy ? 0.24 : 0.4),
    ...atMost(`${label}: misses without a warning`, jackknife(silent, mean), 0.0833),
  ];
}

/** @type {(name: string, title: string, families: object, isEasy?: boolean) => import("../context.mjs").Study} */
const familyStudy = (name, title, families, isEasy = false) => ({
  name,
  title,
  async run(context) {
    const runs = await context.run(
      Object.keys(families).map((recipe) => ({ recipe, label: recipe, hard: !isEasy })),
    );
    return {
      blocks: [candourTable(runs, [meanKey])],
      targets: judged(runs).flatMap((run) => familyTargets(run, isEasy)),
    };
  },
});

/** @type {import("../context.mjs").Study[]} */
export const randomStudies = [
  familyStudy("random-hard", "Confounding drawn at random", hardFamilies),
  familyStudy("random-easy", "Easy confounding drawn at random", easyFamilies, true),
  familyStudy("random-unseen", "Random families that no default was tuned on", unseenFamilies),
  {
    name: "random-others",
    title: "Medians, subgroups, doses and matched sets under random confounding",
    async run(context) {
      const options = { quantiles: [0.5], subgroups: [{ column: "x1", cuts: [0] }] };
      const runs = await context.run([
        ...["map", "tree"].map((recipe) => ({ recipe, label: recipe, options, hard: true })),
        ...["map-dose", "tree-dose", "matched-pairs", "siblings"].map((recipe) => ({
          recipe,
          label: recipe,
          hard: true,
        })),
      ]);
      const halves = runs
        .filter(({ arm }) => arm.options?.subgroups)
        .map((run) =>
          viewOf(run, "subgroups", ({ subgroups = [] }) =>
            subgroups.filter(({ estimand }) => estimand === "mean"),
          ),
        );
      const keys = [meanKey, medianKey];
      return {
        blocks: [candourTable([...runs, ...halves], keys)],
        targets: judged([...runs, ...halves]).flatMap(({ label, samples }) =>
          keys.flatMap((key) =>
            atLeast(
              `${label}, ${key.estimand}: coverage`,
              measure(samples, "effects", key).coverage,
              0.88,
            ),
          ),
        ),
      };
    },
  },
];
