import { mostInferredLevels } from "../../../core/rules.json";
import { BnnwError } from "../error.js";
import type { EstimateOptions, Level, TreatmentType } from "../options.js";
import { limits } from "../table/limits.js";
import { count, show, showAll } from "../table/wording.js";
import { type Categories, type InputColumn, isNumbers, type Numbers } from "./columns.js";
import { type Category, controlFirst, evidentControl, type Factor, factorOf } from "./levels.js";
import { matchLevel, matchNumber } from "./matching.js";
import { finiteValues } from "./rows.js";

export interface EncodedTreatment {
  values: Float64Array;
  levels: Level[] | null;
  /** The level whose name says that nothing was done. */
  control?: number;
  reference: number | undefined;
  treated: number | undefined;
}

/** Whether the core will fit a curve along a numeric treatment. */
export function isDose(numbers: Float64Array, type: TreatmentType | undefined): boolean {
  if (type) return type !== "discrete";
  const seen = new Set<number>();
  return numbers.some((value) => seen.add(value).size > mostInferredLevels);
}

export function requireNumbers(column: InputColumn, role: string): Numbers {
  if (column.type === "number") return column;
  const holds = { date: "dates", text: "text", boolean: "yes or no" }[column.type];
  throw new BnnwError(
    "invalid-data",
    `Column ${show(column.name)} holds ${holds}, so it cannot be ${role}. Give it as numbers.`,
  );
}

function sortedFactor(
  column: Categories,
  factor: Factor,
): { levels: Category[]; values: Float64Array } {
  const levels = controlFirst(factor.levels, column);
  const position = new Map(levels.map((level, at) => [level, at]));
  const recode = factor.levels.map((level) => position.get(level) as number);
  return { levels, values: Float64Array.from(factor.codes, (code) => recode[code] ?? Number.NaN) };
}

export function encodeTreatment(
  column: InputColumn,
  rows: Int32Array,
  options: EstimateOptions,
): EncodedTreatment {
  const { name } = column;
  const lookUp = (find: typeof matchNumber): Pick<EncodedTreatment, "reference" | "treated"> => {
    const [reference, treated] = (["reference", "treated"] as const).map((option) => {
      const wanted = options[option];
      return wanted === undefined ? undefined : find(wanted, option, name);
    });
    return { reference, treated };
  };
  if (isNumbers(column) || (options.treatmentType ?? "discrete") !== "discrete") {
    const role = options.treatmentType ? `a ${options.treatmentType} treatment` : "the treatment";
    const values = finiteValues(requireNumbers(column, role), rows);
    return { values, levels: null, ...lookUp(matchNumber) };
  }
  const factor = factorOf(column, rows);
  if (factor.levels.length > limits.levels) {
    throw new BnnwError(
      "limit-exceeded",
      `Treatment ${show(name)} is text with ${count(factor.levels.length, "level")} ` +
        `(${showAll(factor.levels, 5)}), and the limit is ${limits.levels}. Merge levels, or give ` +
        "doses as numbers.",
    );
  }
  const { levels, values } = sortedFactor(column, factor);
  const { reference, treated } = lookUp((wanted, option) =>
    matchLevel(levels, wanted, option, `${show(name)} in the rows used`),
  );
  const control = evidentControl(levels);
  return { values, levels, control: control < 0 ? undefined : control, reference, treated };
}
