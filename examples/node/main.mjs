import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";

// For a file of your own: const data = await readTable(await readFile("study.csv"));
const { data, truth } = simulate("confounded-binary", { rows: 2000 });
const roles = { treatment: "treatment", outcome: "outcome" };

const raw = await estimate(data, { ...roles, covariates: "rest", method: "unadjusted" });
const adjusted = await estimate(data, { ...roles, covariates: "rest" });

const { estimate: effect, lower, upper } = adjusted.effects[0];
console.log(`True effect: ${truth.effect({ treatment: 1 }).toFixed(2)}`);
console.log(`Raw difference: ${raw.effects[0].estimate.toFixed(2)}`);
console.log(
  `Adjusted effect: ${effect.toFixed(2)} (95% interval ${lower?.toFixed(2)} to ${upper?.toFixed(2)})`,
);
for (const { message } of adjusted.warnings) console.log(message);
