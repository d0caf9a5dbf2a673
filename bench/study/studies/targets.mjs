import { formatFigure, formatNumber } from "../../lib/report.mjs";
import { jackknife, mean } from "../../lib/statistics.mjs";
import { groupEffect, ratioDesigns } from "../designs/targets.mjs";
import { keyName, keysOf, rowsFor, viewOf } from "../metrics.mjs";
import { accuracyTable, atMost, coverageTargets, judged } from "../tables.mjs";

/** @typedef {import("../context.mjs").Study} Study */
/** @typedef {import("../context.mjs").Run} Run */

const median = { quantiles: [0.5] };

/** @type {(run: Run, column: string) => Run} */
const groupsOf = (run, column) =>
  viewOf(run, `by ${column}`, ({ subgroups = [] }) =>
    subgroups
      .filter((row) => row.column === column && row.treatment !== row.reference)
      .map((row) => ({ ...row, truth: groupEffect(row.group) })),
  );

/** @type {(run: Run) => Run} */
const wholeForRegions = (run) =>
  viewOf(run, "the whole's interval for each region", ({ subgroups = [], effects }) =>
    subgroups
      .filter((row) => row.column === "region" && row.treatment !== row.reference)
      .map((row) => ({ ...rowsFor(effects, row)[0], truth: groupEffect(row.group) })),
  );

/** @type {Study} */
const subgroups = {
  name: "feature-subgroups",
  title: "Subgroups",
  async run(context) {
    const runs = await context.run([{ recipe: "opposed-groups", options: median }]);
    const columns = ["region", "cohort"];
    const grouped = runs.flatMap((run) => columns.map((column) => groupsOf(run, column)));
    const tests = judged(runs).flatMap(({ samples }) =>
      columns.flatMap((column) =>
        keysOf(samples).map((key) => {
          const rejections = samples
            .flatMap(({ heterogeneity = [] }) => rowsFor(heterogeneity, key))
            .filter((row) => row.column === column)
            .map(({ pValue }) => Number(pValue <= 0.05));
          return { column, name: keyName(key), rate: jackknife(rejections, mean) };
        }),
      ),
    );
    return {
      blocks: [
        "1,200 rows. Four regions differ in their effects, and three cohorts do not. In both columns the confounding differs in sign between the groups.",
        accuracyTable([...grouped, ...runs.map(wholeForRegions)]),
        {
          header: ["Column", "Effect on", "Equality rejected at 5%"],
          rows: tests.map(({ column, name, rate }) => [column, name, formatFigure(rate)]),
        },
      ],
      targets: [
        ...judged(grouped).flatMap((run) => coverageTargets(run)),
        ...tests
          .filter(({ column }) => column === "cohort")
          .flatMap(({ name, rate }) => atMost(`equal ${name} effects: rejected`, rate, 0.08)),
      ],
    };
  },
};

/** @param {Run} run The ratios are judged by their logarithms. */
function ratiosOf(run) {
  const { means } = ratioDesigns[/** @type {keyof typeof ratioDesigns} */ (run.arm.recipe)];
  const odds = means.map((risk) => risk / (1 - risk));
  /** @type {Record<string, number>} */
  const truths = { ratio: means[1] / means[0], "odds-ratio": odds[1] / odds[0] };
  const measures = new Set(run.samples.flatMap(({ ratios = [] }) => ratios.map((r) => r.measure)));
  return [...measures].map((name) =>
    viewOf(run, `log ${name}`, ({ ratios = [] }) =>
      ratios
        .filter(({ measure }) => measure === name)
        .map(({ estimate, lower, upper }) => ({
          estimate: Math.log(estimate),
          lower: Math.log(lower ?? 0),
          upper: Math.log(upper ?? Infinity),
          truth: Math.log(truths[name]),
        })),
    ),
  );
}

/** @type {Study} */
const ratios = {
  name: "feature-ratios",
  title: "Ratios",
  async run(context) {
    const plans = Object.entries(ratioDesigns).map(([recipe, { means }]) => ({
      recipe,
      label: `\`${recipe}\`, ${means.map((one) => formatNumber(one)).join(" and ")}`,
    }));
    const runs = await context.run([
      ...plans,
      ...plans.map((plan) => ({
        ...plan,
        method: /** @type {const} */ ("unadjusted"),
        samples: 50,
      })),
    ]);
    const views = runs.flatMap(ratiosOf);
    return {
      blocks: ["Each design is named with its two true means.", accuracyTable(views)],
      targets: judged(views).flatMap((run) => coverageTargets(run)),
    };
  },
};

/** @type {Study} */
const expanded = {
  name: "feature-expanded",
  title: "Tables of counts beside their expanded tables",
  async run(context) {
    const plans = [
      { recipe: "counts", options: median, samples: 30 },
      { recipe: "eight-rows", samples: 30 },
      { recipe: "eight-large-rows", samples: 2 },
    ];
    const pairs = await Promise.all(
      plans.map((plan) =>
        context.run(
          [plan.recipe, `${plan.recipe}-expanded`].map((recipe) => ({
            ...plan,
            recipe,
            label: recipe,
            hard: true,
          })),
        ),
      ),
    );
    const findings = pairs
      .filter((pair) => pair.length === 2)
      .flatMap(([counted, whole]) =>
        keysOf(counted.samples).map((key) => {
          const both = counted.samples.map(({ effects }, index) => {
            const [ours] = rowsFor(effects, key);
            const [theirs] = rowsFor(whole.samples[index].effects, key);
            const error = theirs?.stdError ?? Number.NaN;
            return {
              gap: Math.abs(ours?.estimate - theirs?.estimate) / error,
              excess: Math.abs((ours?.stdError ?? Number.NaN) / error - 1),
            };
          });
          const [gaps, excesses] = [both.map(({ gap }) => gap), both.map(({ excess }) => excess)];
          return { what: `${counted.label}, ${keyName(key)}`, gaps, excesses };
        }),
      );
    const cells = (/** @type {number[]} */ values) => [
      formatFigure(jackknife(values, mean)),
      formatNumber(Math.max(...values), 3),
    ];
    const header = ["Analysis", "Samples", "Estimates apart, in standard errors", "At most"];
    return {
      blocks: [
        "`counts` has 1,500 people, `eight-rows` 1,000 and `eight-large-rows` 250,000, which is more than the product expands.",
        {
          header: [...header, "Standard errors apart, as a share", "At most"],
          rows: findings.map(({ what, gaps, excesses }) => [
            what,
            `${gaps.length}`,
            ...cells(gaps),
            ...cells(excesses),
          ]),
        },
      ],
      targets: findings.flatMap(({ what, gaps, excesses }) => [
        ...atMost(`${what}: estimates apart`, jackknife(gaps, mean), 0.25),
        ...atMost(`${what}: standard errors apart`, jackknife(excesses, mean), 0.1),
      ]),
    };
  },
};

export const targetStudies = [subgroups, ratios, expanded];
