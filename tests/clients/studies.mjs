// Writes each kind of study with the built package's own answer, for the clients' tests to match.
// A new kind needs one entry here, and nothing in clients/.
import { writeFileSync } from "node:fs";
import { estimate, predictEffects } from "../../dist/index.js";
import { simulate } from "../../dist/simulate.js";

const rows = 300;
const column = (cell) => Array.from({ length: rows }, (_, row) => cell(row));

/** Each gives the design to simulate, and from its data any further columns and options. */
const STUDIES = {
  levels: [
    "confounded-levels",
    () => [
      {},
      {
        quantiles: [0.5],
        subgroups: [{ column: "x1", cuts: [0] }],
        benchmarks: ["x2"],
        oddsBounds: [1.5],
      },
    ],
  ],
  dose: ["confounded-dose", () => [{}, { doses: [0, 1], degree: 1 }]],
  survival: ["competing-risks", () => [{}, { horizons: [12], quantiles: [0.25] }]],
  survey: [
    "binary-outcome",
    ({ x1, outcome }) => [
      {
        x1: column((row) => (row % 50 === 0 ? -99 : x1[row])),
        outcome: column((row) => (row % 20 === 0 ? null : outcome[row])),
        weight: column((row) => 1.5 + (row % 3)),
        site: column((row) => `site ${row % 60}`),
      },
      {
        weights: "weight",
        cluster: "site",
        population: "treated",
        missingCodes: { x1: [-99] },
        where: { x2: { min: -1.5 } },
      },
    ],
  ],
  trial: [
    "confounded-binary",
    () => [
      { site: column((row) => `site ${row % 3}`), rating: column((row) => "abc"[(row % 7) % 3]) },
      { outcome: ["outcome", "rating"], randomized: { blocks: "site" } },
    ],
  ],
  instrument: [
    "confounded-binary",
    ({ treatment }) => [
      { offer: column((row) => (row % 5 ? treatment[row] : row % 2)) },
      { instrument: "offer", quantiles: [0.5] },
    ],
  ],
  panel: ["staggered", () => [{}, { comparison: "not-yet" }]],
  targeting: ["confounded-levels", () => [{}, { targeting: { cost: 0.5, covariates: ["x1"] } }]],
  "no draws": [
    "confounded-binary",
    () => [{}, { bootstrap: 0, tuning: { network: { hidden: [8], maxSteps: 50 } } }],
  ],
};

const studies = [];
for (const [name, [design, more]] of Object.entries(STUDIES)) {
  const sample = simulate(design, { rows });
  const [columns, changes] = more(sample.data);
  const entries = Object.entries({ ...sample.data, ...columns });
  const data = Object.fromEntries(entries.map(([key, cells]) => [key, Array.from(cells)]));
  // As many draws as rows, so that neither can pass for the other.
  const options = { ...sample.options, bootstrap: rows, folds: 2, workers: 0, ...changes };
  const result = await estimate(data, options);
  const predicted = result.targeting && predictEffects(result, data);
  studies.push({ name, data, options, result, predicted });
}
writeFileSync(process.argv[2], JSON.stringify(studies));
