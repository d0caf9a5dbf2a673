// A length of follow-up and the status that says how it ended, of which one was taken as the outcome.
import { NOT_WITH_STATUS } from "../../description/study-options.js";
import type { Level } from "../../options.js";
import type { Warning } from "../../result/types.js";
import { show } from "../../table/wording.js";
import { evidentCensored, wordsOf } from "../status.js";
import { type Excerpt, momentsOf, type Ranked, recast } from "./excerpt.js";

const TIME_NAME =
  /time\b|\b(?:days|weeks|months|duration|follow ?up|fu|tenure|tte|aval|tiempo|temps|tempo|zeit|dauer|duree|durée)\b/;
export const STATUS_NAME =
  /^(?:status|fustat|estado|statut|stato)$|\b(?:(?:vital|os|pfs|dfs) status|event|evento|ereignis|cens\w*|cnsr|dead|death|died|relapsed?|recur\w*|failed|churn(?:ed)?)\b/;

interface FollowUp {
  time: Ranked;
  status: Ranked;
  /** The value that the longest times have, if the values show one. */
  censored?: Level;
  evidence: string;
  strength: number;
}

const isTime = ({ source, levels }: Ranked): boolean =>
  source.type === "number" && levels.length >= 8 && Number(levels[0]) >= 0;
const isStatus = ({ isWhole, levels }: Ranked): boolean =>
  isWhole && levels.length >= 2 && levels.length <= 4;

/** Events come soon after the start, and follow-up has an end: no floor, no heap at 0, no long tail. */
function runsLikeFollowUp(times: number[]): boolean {
  const at = (share: number): number => times[Math.floor(share * (times.length - 1))];
  return at(0.1) > 0 && at(0.02) < 0.25 * at(0.5) && at(0.995) < 3.5 * at(0.75);
}

function followUpOf(time: Ranked, status: Ranked, excerpt: Excerpt): FollowUp[] {
  const rows = time.groups.flat().filter((row) => !Number.isNaN(status.values[row]));
  if (rows.length < Math.max(40, excerpt.rowCount / 2)) return [];
  const times = rows.map((row) => time.values[row]);
  const heap = rows.length - times.indexOf(times[rows.length - 1]);
  const fifth = Math.floor(rows.length / 5);
  const last = rows.slice(-Math.max(heap, 25, Math.floor(rows.length / 30)));
  const counts = status.groups.map(
    ([first]) => last.filter((row) => status.values[row] === status.values[first]).length,
  );
  const place = counts.indexOf(Math.max(...counts));
  const censored = status.levels[place];
  const code = status.values[status.groups[place][0]];
  const marks = status.values.map((value) => Number(value === code));
  const shareIn = (from: number, to?: number): number =>
    momentsOf(marks, rows.slice(from, to)).mean;

  const { columns, covariates, free } = excerpt;
  const isBeside = Math.abs(columns.indexOf(time) - columns.indexOf(status)) === 1;
  const [early, late] = [shareIn(0, fifth), counts[place] / last.length];
  const names =
    Number(TIME_NAME.test(wordsOf(time.name))) + Number(STATUS_NAME.test(wordsOf(status.name)));
  const found = (evidence: string, isShown = true): FollowUp[] => [
    {
      time,
      status,
      ...(isShown && { censored }),
      evidence,
      strength: late - early + names + Number(isBeside),
    },
  ];
  const has = `${show(status.name)} = ${show(censored)}`;

  const [atEnd, beforeEnd] = [shareIn(-heap), shareIn(-heap - fifth, -heap)];
  if (atEnd >= 0.9 && atEnd - beforeEnd >= 0.3 && heap * (atEnd - beforeEnd) ** 2 >= 6)
    return found(`${show(time.name)} stops at ${times.at(-1)}, where nearly all rows have ${has}`);

  // The rest is weaker, and yields to a caller who chose the column as known before the treatment.
  const isPicked = covariates.includes(time) || covariates.includes(status);
  if (isPicked && !(isBeside && covariates.length >= free.length - 1)) return [];
  const rise = (late - early) * Math.sqrt(last.length);
  if (names === 2) return found("their names say so", false);
  const isUsual = evidentCensored(status.name, status.levels)?.includes(censored) ?? true;
  // A flag that is cut from an amount has its two values wholly apart.
  const changes = rows.filter((row, at) => at > 0 && marks[row] !== marks[rows[at - 1]]).length;
  const rises = late - early >= (names > 0 && isBeside ? 0.25 : 0.45) && rise >= 2.2;
  return rises && late >= 0.7 && isUsual && changes > 2 && runsLikeFollowUp(times)
    ? found(`the highest values of ${show(time.name)} mostly have ${has}, and the lowest do not`)
    : [];
}

export function censoringWarnings(excerpt: Excerpt): Warning[] {
  const { outcomes, free } = excerpt;
  const [likeliest] = outcomes
    .flatMap((outcome) =>
      [...free, ...outcomes].flatMap((other) => {
        const [time, status] = isTime(outcome) ? [outcome, other] : [other, outcome];
        return isTime(time) && isStatus(status) ? followUpOf(time, status, excerpt) : [];
      }),
    )
    .sort((a, b) => b.strength - a.strength);
  if (!likeliest) return [];
  const { time, status, evidence } = likeliest;
  const [outcome, ending] = [show(time.name), show(status.name)];
  const message =
    `${outcome} looks like a length of follow-up, and ${ending} like how it ended: ${evidence}. ` +
    "Either one alone mixes the effect with how long rows were followed, and can have the wrong " +
    `sign. If so, give ${outcome} as the outcome and ${ending} as the option "status".`;
  // Whatever the values and names leave open is a choice between remedies.
  const evident = evidentCensored(status.name, status.levels);
  const ends = likeliest.censored === undefined ? evident : [likeliest.censored];
  const remedies = (ends ? [ends] : status.levels.map((level) => [level])).flatMap((censored) => {
    const events = status.levels.filter((level) => !censored.includes(level));
    const isPlain = events.length === 1 && String(censored) === String(evident);
    return events.map((event) =>
      recast(
        excerpt,
        `Analyse the time to ${ending}${isPlain ? "" : ` = ${show(event)}`}`,
        {
          outcome: time.name,
          status: status.name,
          ...(!isPlain && { event, censored: censored.length === 1 ? censored[0] : censored }),
        },
        [time, status],
        [...NOT_WITH_STATUS, ...(isPlain ? (["event"] as const) : [])],
      ),
    );
  });
  return [{ code: "censored-outcome", message, columns: [time.name, status.name], remedies }];
}
