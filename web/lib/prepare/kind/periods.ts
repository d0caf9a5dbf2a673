// A row for each unit and period, with a treatment that switches on.
import { NOT_IN_PANEL } from "../../description/study-options.js";
import type { Warning } from "../../result/types.js";
import { count, show } from "../../table/wording.js";
import { isNumbers } from "../columns.js";
import { type Category, evidentControl } from "../levels.js";
import { orderedTimes } from "../panel.js";
import { type Excerpt, type Ranked, recast } from "./excerpt.js";

/** Each row's place in time, if the column's order is certain. */
function timesOf({ source, values, levels }: Ranked): Float64Array | undefined {
  if (isNumbers(source)) return values;
  const order = orderedTimes(source, levels as Category[]);
  return order && values.map((place) => order.indexOf(levels[place] as Category));
}

/** Whether a unit has each time once, where chance would have repeated many. */
function isGrid(unit: Ranked, time: Ranked, rowCount: number): boolean {
  const chance =
    time.groups.reduce((sum, { length }) => sum + length * (length - 1), 0) / rowCount ** 2;
  const expected =
    unit.groups.reduce((sum, { length }) => sum + (length * (length - 1)) / 2, 0) * chance;
  if (expected < 12) return false;
  let allowed = 0.02 * Math.min(expected, rowCount);
  for (const rows of unit.groups) {
    if (rows.length > 1) allowed -= rows.length - new Set(rows.map((row) => time.values[row])).size;
    if (allowed < 0) return false;
  }
  return true;
}

/** Whether each row is treated, where the column says yes or no, or holds the first treated year. */
function statesOf(column: Ranked, time: Ranked): Float64Array | undefined {
  const { levels, values, source } = column;
  const starts = levels.filter((level) => level !== 0).map(Number);
  // Smaller numbers may as well be doses.
  if (
    isNumbers(source) &&
    source.type === time.source.type &&
    starts[0] >= Math.max(1000, Number(time.levels[0]))
  )
    return values.map((start, row) => Number(start > 0 && time.values[row] >= start));
  if (levels.length !== 2) return undefined;
  const isTurned = !isNumbers(source) && evidentControl(levels as Category[]) === 1;
  return column.ranks.map((rank) => (Number.isNaN(rank) ? rank : Number(rank > 0 !== isTurned)));
}

/** Whether some units start, none stops, and some period has both treated and untreated. */
function switchesOn(
  states: Float64Array,
  unit: Ranked,
  time: Ranked,
  times: Float64Array,
): boolean {
  let starts = 0;
  for (const rows of unit.groups) {
    const path = rows.filter((row) => !Number.isNaN(states[row] + times[row]));
    path.sort((a, b) => times[a] - times[b]);
    if (path.some((row, at) => at > 0 && states[row] < states[path[at - 1]])) return false;
    if (states[path[0]] < states[path[path.length - 1]]) starts++;
  }
  const isMixed = (rows: number[]): boolean =>
    [0, 1].every((state) => rows.some((row) => states[row] === state));
  return starts > 0 && time.groups.some(isMixed);
}

/** Whether a column of few values tells the units that are ever treated, as a cohort's year does. */
function tellsTreated(column: Ranked, states: Float64Array, unit: Ranked, time: Ranked): boolean {
  if (column.groups.length > time.groups.length + 1) return false;
  const [never, ever] = [new Set<number>(), new Set<number>()];
  for (const rows of unit.groups) {
    // An excerpt holds only some of a unit's rows, and its last period shows what became of it.
    const last = rows.find((row) => time.values[row] === time.values[time.groups.at(-1)?.[0] ?? 0]);
    if (last !== undefined) (states[last] === 1 ? ever : never).add(column.values[last]);
  }
  return never.size > 0 && [...never].every((value) => !ever.has(value));
}

export function panelWarnings(excerpt: Excerpt): Warning[] {
  const { free, columns, treatment, covariates, options, rowCount } = excerpt;
  const units = columns
    .filter((column) => free.includes(column) || column.name === options.cluster)
    .filter(({ isWhole, groups }) => isWhole && groups.length >= 6)
    .sort((a, b) => b.groups.length - a.groups.length);
  const periods = free.filter(({ groups }) => groups.length <= rowCount / 6);
  // The treatment may mark the units that are ever treated, and another column their treated periods.
  const marked = new Set(treatment.groups.length === 2 ? treatment.groups[1] : []);
  const within = free.filter(
    ({ groups }) => groups.length === 2 && groups[1].every((row) => marked.has(row)),
  );
  // An age moves with the year, and has more values.
  periods.sort((a, b) => a.groups.length - b.groups.length);
  for (const unit of units) {
    for (const time of periods) {
      const times = time !== unit && isGrid(unit, time, rowCount) && timesOf(time);
      if (!times) continue;
      for (const column of [treatment, ...within]) {
        const states = statesOf(column, time);
        if (!states || !switchesOn(states, unit, time, times)) continue;
        const telling = covariates.filter((other) => tellsTreated(other, states, unit, time));
        const message =
          `The table looks like a panel: it has a row for each ${show(unit.name)} and each of ` +
          `${count(time.groups.length, "period")} in ${show(time.name)}, and ${show(column.name)} says when units ` +
          "start. Compared as separate rows, the effect is mixed with trends and with how those units " +
          'always differed, and can have the wrong sign. Give the two as the options "unit" and "time".';
        const roles = {
          ...(column !== treatment && { treatment: column.name }),
          ...(excerpt.outcomes.length > 1 && { outcome: excerpt.outcomes[0].name }),
          unit: unit.name,
          time: time.name,
        };
        const moved = [unit, time, column, ...telling];
        const lacks = [...NOT_IN_PANEL, ...(column === treatment ? [] : (["reference"] as const))];
        const remedies = [recast(excerpt, "Analyse it as a panel", roles, moved, lacks)];
        return [{ code: "panel-data", message, columns: [unit.name, time.name], remedies }];
      }
    }
  }
  return [];
}
