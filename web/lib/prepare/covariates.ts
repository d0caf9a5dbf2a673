import { BnnwError } from "../error.js";
import type { Warning } from "../result/types.js";
import { limits } from "../table/limits.js";
import { count, grouped, list, show } from "../table/wording.js";
import type { Categories, Columns } from "./columns.js";
import { evidentControl, sortLevels } from "./levels.js";
import { profile, type Screened, screen } from "./screen.js";

/** One column of the encoded sample. */
interface Feature {
  name: string;
  from: Screened;
  /** Turns the covariate's value into this column's. Left out, the value is used as it is. */
  recode?: (value: number) => number;
}

export interface EncodedCovariates {
  values: Float64Array;
  names: string[];
  kept: string[];
}

const SET_ASIDE = {
  "constant-covariate": ["the same in every row used", "Leave such columns out."],
  "id-covariate": [
    "a label for each row",
    "If one is a measurement, give it as such, not as a count of rows or as text.",
  ],
  "duplicate-covariate": ["a copy of another covariate", "Leave such columns out."],
} as const;

function sameValues(left: Float64Array, right: Float64Array): boolean {
  for (let at = 0; at < left.length; at++) {
    if (left[at] !== right[at] && !(Number.isNaN(left[at]) && Number.isNaN(right[at])))
      return false;
  }
  return true;
}

/** Finds an earlier covariate that is the same, or else remembers this one. */
class Twins {
  private readonly seen = new Map<string, Screened[]>();

  find(
    key: string,
    covariate: Screened,
    same: (earlier: Screened) => boolean,
  ): Screened | undefined {
    const alike = this.seen.get(key) ?? [];
    const twin = alike.find(same);
    if (!twin) this.seen.set(key, [...alike, covariate]);
    return twin;
  }
}

function valueFeatures(from: Screened): Feature[] {
  const { column, levels, varies } = from;
  if (!varies) return [];
  if (!levels) return [{ name: column.name, from }];
  if (levels.length > limits.covariates) refuseWidth(levels.length, [from]);
  const sorted = sortLevels(levels, column as Categories);
  // Of two levels one says it all. With more, each gets its own row in the balance table.
  if (sorted.length === 2) sorted.splice(Math.max(0, evidentControl(sorted)), 1);
  return sorted.map((level) => {
    const code = levels.indexOf(level);
    const recode = (value: number): number =>
      Number.isNaN(value) ? value : Number(value === code);
    return { name: `${column.name}=${level}`, from, recode };
  });
}

function refuseWidth(width: number, covariates: Screened[], rows = 0): never {
  const [widest] = [...covariates].sort(
    (a, b) => (b.levels?.length ?? 0) - (a.levels?.length ?? 0),
  );
  const limit =
    width > limits.covariates
      ? count(limits.covariates, "covariate")
      : `${grouped(limits.cells)} cells in ${count(rows, "row")}`;
  const remedy = widest?.levels
    ? `${show(widest.column.name)} has ${count(widest.levels.length, "level")}: merge some, or leave it out.`
    : "Use fewer covariates.";
  throw new BnnwError(
    "limit-exceeded",
    `The covariates make at least ${count(width, "column")} after encoding, past the limit of ${limit}. ${remedy}`,
  );
}

/** `names` are sorted, so neither the order nor the copy that is kept depends on the caller. */
export function encodeCovariates(
  columns: Columns,
  names: string[],
  rows: Int32Array,
  outcome: Float64Array,
  warnings: Warning[],
): EncodedCovariates {
  const scratch = new Float64Array(rows.length);
  const valuesOf = (covariate: Screened): Float64Array =>
    covariate.fill(new Float64Array(rows.length));
  const outcomeHash = profile(outcome).valueHash;
  const [copies, gaps] = [new Twins(), new Twins()];
  const setAside = new Map<keyof typeof SET_ASIDE, string[]>();
  const kept: Screened[] = [];
  const features: Feature[] = [];

  for (const name of names) {
    const covariate = screen(columns.get(name), rows, scratch);
    const { missing, varies, idLike, valueHash, gapHash } = covariate;
    const leaveOut = (reason: keyof typeof SET_ASIDE, detail = ""): void => {
      if (!setAside.has(reason)) setAside.set(reason, []);
      setAside.get(reason)?.push(show(name) + detail);
    };
    if (missing === rows.length) leaveOut("constant-covariate", " (empty)");
    else if (!varies && missing === 0) leaveOut("constant-covariate");
    else if (idLike) leaveOut("id-covariate");
    else {
      // Level numbers equal to another column's numbers still mean something else.
      const kind = (covariate.levels?.length ?? 0) > 2 ? "levels" : "numbers";
      const twin = copies.find(`${kind} ${valueHash} ${gapHash}`, covariate, (earlier) =>
        sameValues(valuesOf(earlier), scratch),
      );
      if (twin) {
        leaveOut("duplicate-covariate", ` (of ${show(twin.column.name)})`);
        continue;
      }
      if (valueHash === outcomeHash && sameValues(scratch, outcome))
        warnings.push(outcomeCopy(name));
      kept.push(covariate);
      features.push(...valueFeatures(covariate));
      const sameGaps = (earlier: Screened): boolean =>
        valuesOf(earlier).every((value, at) => Number.isNaN(value) === Number.isNaN(scratch[at]));
      if (missing > 0 && !gaps.find(String(gapHash), covariate, sameGaps)) {
        const recode = (value: number): number => Number(Number.isNaN(value));
        features.push({ name: `${name} (missing)`, from: covariate, recode });
      }
      if (features.length > limits.covariates || features.length * rows.length > limits.cells) {
        refuseWidth(features.length, kept, rows.length);
      }
    }
  }

  for (const [code, columnsAside] of setAside) {
    const [reason, remedy] = SET_ASIDE[code];
    warnings.push({
      code,
      message: `Set aside as ${reason}: ${list(columnsAside, 50)}. ${remedy}`,
    });
  }
  if (names.length > 0 && kept.length === 0) {
    warnings.push({
      code: "no-covariates",
      message:
        "Every covariate was set aside, so nothing is adjusted for. Choose other covariates.",
    });
  }
  return {
    values: writeFeatures(features, rows.length),
    names: features.map(({ name }) => name),
    kept: kept.map(({ column }) => column.name),
  };
}

function outcomeCopy(name: string): Warning {
  return {
    code: "outcome-as-covariate",
    message: `Covariate ${show(name)} equals the outcome, so adjusting for it hides any effect. Leave it out.`,
  };
}

function writeFeatures(features: Feature[], rows: number): Float64Array {
  const values = new Float64Array(features.length * rows);
  features.forEach(({ from, recode }, index) => {
    const target = from.fill(values.subarray(index * rows, (index + 1) * rows));
    if (recode) for (let at = 0; at < rows; at++) target[at] = recode(target[at]);
  });
  return values;
}
