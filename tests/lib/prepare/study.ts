import { Random } from "../../../web/lib/simulate/random.js";

/** A small confounded study with a column for every role. */
export function study(rows, seed = 1) {
  const random = new Random(seed);
  const column = (value) => Array.from({ length: rows }, (_, row) => value(row));
  const rounded = (value) => Math.round(100 * value) / 100 + 0;
  const age = column(() => 20 + random.below(50));
  const score = column(() => rounded(random.normal()));
  const pull = column((row) => 0.5 * score[row] + (age[row] - 45) / 40 + random.normal());
  return {
    t: column((row) => Number(pull[row] > 0)),
    arm: column((row) => (pull[row] < -0.5 ? "control" : pull[row] < 0.5 ? "low" : "high")),
    dose: column((row) => rounded(5 + pull[row])),
    y: column((row) => rounded(Number(pull[row] > 0) + score[row] + random.normal())),
    age,
    score,
    site: column(() => ["north", "south", "east"][random.below(3)]),
    w: column(() => rounded(1 + random.uniform())),
    school: column((row) => `s${row % 60}`),
  };
}
