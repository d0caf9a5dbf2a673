// An outcome whose numbers name categories, or some of whose numbers stand for no answer.
import type { Finding } from "../../result/remedies.js";
import { list, show } from "../../table/wording.js";
import { levelKey } from "../../table/words.js";
import { wordsOf } from "../status.js";
import { STATUS_NAME } from "./censoring.js";
import { type Excerpt, momentsOf, type Ranked } from "./excerpt.js";

const CODE = "codes-as-amounts";
const NO_ANSWER =
  /\b(?:do ?n.?t know|do not know|dk|refus\w*|no answer|not (?:applicable|asked|stated|sure)|unknown|missing)\b/;

/** A scale has labels at its ends. One further out, in whatever language, is not on it. */
function offScale({ levels }: Ranked, labels: Record<string, string>): number[] {
  const values = levels.map(Number);
  const plain = values.filter((value) => labels[value] === undefined);
  return values.filter((value) => {
    if (labels[value] === undefined) return false;
    if (NO_ANSWER.test(levelKey(labels[value]))) return true;
    // "None" and "90 or more" are amounts.
    if (value === 0 || /\d/.test(labels[value]) || plain.length < 2) return false;
    return value < plain[0] - 1 || value > plain[plain.length - 1] + 1;
  });
}

/** Normal scores for how another column's mean moves from each of the outcome's values to the next. */
function stepsOf({ groups }: Ranked, { ranks }: Ranked): number[] {
  const { variance } = momentsOf(ranks, groups.flat());
  const all = groups.map((rows) => momentsOf(ranks, rows));
  return all
    .slice(1)
    .map(
      ({ mean, count }, at) =>
        (mean - all[at].mean) / Math.sqrt(variance * (1 / count + 1 / all[at].count)),
    );
}

/** Why a few whole numbers do not look like amounts, if they do not. */
function doubtAbout(outcome: Ranked, { treatment, covariates }: Excerpt): string | undefined {
  const { levels, groups, isWhole, name } = outcome;
  if (!isWhole || levels.length < 3 || levels.length > 6) return undefined;
  // A code that stands apart, as 9 beside 0 and 1, is an outlier.
  if (Number(levels.at(-1)) - Number(levels[0]) >= levels.length + 2) return undefined;
  if (STATUS_NAME.test(wordsOf(name)) && levels.length <= 4) return "its name is that of a status";
  const others = [treatment, ...covariates];
  const steps = others.map((other) => stepsOf(outcome, other));
  const turning = steps.findIndex((own) => Math.max(...own) > 3 && Math.min(...own) < -3);
  if (turning >= 0) return `${show(others[turning].name)} goes both up and down along them`;
  if (levels.length > 3 || !["0,1,2", "1,2,3"].includes(levels.join())) return undefined;
  // A count of two chances has a heavy middle, and along any amount something moves steadily.
  const [low, middle, high] = groups.map(({ length }) => length);
  const isSteady = steps.some((own) => Math.min(...own) > 2 || Math.max(...own) < -2);
  return isSteady || middle ** 2 > 2.5 * low * high
    ? undefined
    : "nothing in the table shows that they are in order";
}

export function outcomeCodeWarnings(
  excerpt: Excerpt,
  labelsOf: (name: string) => Record<string, string> | undefined,
): Finding[] {
  const { categorical, event } = excerpt.options;
  if (categorical !== undefined || event !== undefined) return [];
  return excerpt.outcomes.flatMap((outcome): Finding[] => {
    const { name, source, levels } = outcome;
    if (source.type !== "number") return [];
    const labels = labelsOf(name) ?? {};
    const values = offScale(outcome, labels);
    if (values.length > 0) {
      const meanings = values.map((value) => `${value} is ${show(labels[value])}`);
      const message =
        `Outcome ${show(name)} was averaged with values that its file labels as no amounts: ` +
        `${list(meanings)}. Name them in the option "missingCodes".`;
      return [{ code: CODE, message, columns: [name], values }];
    }
    const doubt = doubtAbout(outcome, excerpt);
    if (!doubt) return [];
    const message =
      `Outcome ${show(name)} was averaged, but its values ${list(levels.map(String), 6)} may be codes: ${doubt}. ` +
      'An average of codes means nothing. List it in the option "categorical" for the share of each, ' +
      "or give an empty list if they are amounts.";
    return [{ code: CODE, message, columns: [name] }];
  });
}
