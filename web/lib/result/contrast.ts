import { drawRankOffset } from "../../../core/rules.json";
import { findOutcome, isOf, type OutcomeChoice } from "../description/outcomes.js";
import { BnnwError } from "../error.js";
import type { Level } from "../options.js";
import { list, show } from "../table/wording.js";
import type { Estimand, Interval, ResponseRow, Result } from "./types.js";

/** One row of `responses` or `subgroupResponses`, and what to multiply it by. */
export interface ContrastTerm extends OutcomeChoice {
  /** Default `"mean"`. */
  estimand?: Estimand;
  /** The quantile or expectile level, or the threshold. */
  at?: number | null;
  treatment: Level;
  weight: number;
  /** Both name a subgroup. Without them the term is the whole population's. */
  column?: string;
  group?: Level;
}

const termKeys = [
  "estimand",
  "at",
  "treatment",
  "weight",
  "column",
  "group",
  "outcome",
  "category",
];

interface Series {
  estimate: number;
  draws: number[];
}

function findResponse(result: Result, term: ContrastTerm, place: number): Series {
  const refuse = (problem: string): never => {
    throw new BnnwError("invalid-option", `Term ${place} of the contrast ${problem}`);
  };
  if (!Number.isFinite(term?.weight)) refuse('needs a finite "weight", such as 1 or -1.');
  const unknown = Object.keys(term).find((key) => !termKeys.includes(key));
  if (unknown) refuse(`has the unknown key "${unknown}". The keys are ${termKeys.join(", ")}.`);

  const { estimand = "mean", at = null, treatment, column, group } = term;
  const isWhole = column === undefined && group === undefined;
  const { subgroupResponses = [], subgroupDraws = [] } = result;
  const responses: ResponseRow[] = isWhole ? result.responses : subgroupResponses;
  const own = isWhole
    ? responses
    : subgroupResponses.filter((row) => row.column === column && row.group === String(group));
  if (result.responses.length === 0)
    refuse("has no response to take: with an instrument, a dose has only its effect per unit.");
  if (own.length === 0) {
    const known = new Set(
      subgroupResponses.map((row) => `${show(row.column)}: ${show(row.group)}`),
    );
    refuse(
      `asks for the group ${show(group)} of ${show(column)}, which was not estimated. ` +
        (known.size > 0
          ? `Give a "column" and a "group" from ${list([...known], 20)}.`
          : 'Run the analysis with the option "subgroups".'),
    );
  }
  const title = at === null ? estimand : `${estimand} at ${at}`;
  const outcome = findOutcome(result, term, true);
  const rows = own.filter(
    (row) => row.estimand === estimand && row.at === at && (!outcome || isOf(row, outcome)),
  );
  if (rows.length === 0) {
    refuse(
      `asks for the ${title}, which the result lacks. Give its "estimand" and "at" as in "responses".`,
    );
  }
  const row = rows.find((candidate) => candidate.treatment === treatment);
  const draws = isWhole ? result.draws : subgroupDraws;
  // Under a weak instrument a response has draws, but they give no interval.
  if (row)
    return {
      estimate: row.estimate,
      draws: row.stdError === null ? [] : draws[responses.indexOf(row)],
    };
  const known = rows.map((candidate) => JSON.stringify(candidate.treatment)).join(", ");
  return refuse(
    `has the treatment ${JSON.stringify(treatment)}, and the result has ${known}. Choose one of those.`,
  );
}

/** The order statistic of rank (B + offset) p, interpolated, as in the core's own intervals. */
function drawQuantile(ascending: Float64Array, probability: number): number {
  const last = ascending.length - 1;
  const position = Math.min(
    Math.max((ascending.length + drawRankOffset) * probability - 1, 0),
    last,
  );
  const below = Math.floor(position);
  const above = Math.min(below + 1, last);
  return ascending[below] + (position - below) * (ascending[above] - ascending[below]);
}

/**
 * The percentile interval for a weighted sum of responses, from the result's joint draws and at its
 * confidence. It works as well on a result that was saved as JSON.
 */
export function contrast(result: Result, terms: readonly ContrastTerm[]): Interval {
  if (!Array.isArray(result?.responses) || !Array.isArray(result.draws)) {
    throw new BnnwError("invalid-data", "The first argument must be a result of estimate.");
  }
  if (!Array.isArray(terms) || terms.length === 0) {
    throw new BnnwError(
      "invalid-option",
      "A contrast needs a list of terms, such as [{ treatment: 1, weight: 1 }, { treatment: 0, weight: -1 }].",
    );
  }
  let estimate = 0;
  const rows = terms.map((term, index) => findResponse(result, term, index + 1));
  const draws = new Float64Array(Math.min(...rows.map((row) => row.draws.length)));
  for (const [index, term] of terms.entries()) {
    const row = rows[index];
    estimate += term.weight * row.estimate;
    for (let b = 0; b < draws.length; b++) draws[b] += term.weight * row.draws[b];
  }
  if (draws.length === 0) return { estimate, stdError: null, lower: null, upper: null };

  const centre = draws.reduce((sum, draw) => sum + draw, 0) / draws.length;
  const squares = draws.reduce((sum, draw) => sum + (draw - centre) ** 2, 0);
  const tail = (1 - result.settings.confidence) / 2;
  draws.sort();
  return {
    estimate,
    stdError: Math.sqrt(squares / (draws.length - 1)),
    lower: drawQuantile(draws, tail),
    upper: drawQuantile(draws, 1 - tail),
  };
}
