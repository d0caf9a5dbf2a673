import { BnnwError } from "../error.js";
import { catalogue } from "./catalogue.js";
import type { Design, Model, Unit } from "./design.js";
import { Random } from "./random.js";
import { truthOf } from "./truth.js";
import type { DesignName, SimulateOptions, Simulation } from "./types.js";

const maxRows = 1_000_000;

function refuseUnknown(given: object, known: readonly string[], kind: string): void {
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const remedy = known.length > 0 ? `Choose from ${known.join(", ")}.` : "This design has none.";
  throw new BnnwError("unknown-option", `There is no ${kind} "${unknown}". ${remedy}`);
}

function checkedNumber(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  const shown = typeof value === "string" ? `"${value}"` : String(value);
  throw new BnnwError(
    "invalid-option",
    `"${name}" is ${shown}, and must be a number from ${min} to ${max}.`,
  );
}

function checkedWhole(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(checkedNumber(name, value, min, max))) return value;
  throw new BnnwError("invalid-option", `"${name}" is ${value}, and must be a whole number.`);
}

function buildModel(design: Design, options: SimulateOptions): Model {
  const offered = design.parameters ?? {};
  const given = options.parameters ?? {};
  refuseUnknown(given, Object.keys(offered), "parameter");
  if (options.covariates !== undefined && !design.needsCovariates) {
    throw new BnnwError(
      "invalid-option",
      `Design "${design.name}" draws its own covariates. Leave "covariates" out.`,
    );
  }
  if (typeof design.model !== "function") return design.model;
  const values = Object.entries(offered).map(([name, { min, max, default: usual, whole }]) => [
    name,
    (whole ? checkedWhole : checkedNumber)(name, given[name] ?? usual, min, max),
  ]);
  return design.model(Object.fromEntries(values), options.covariates);
}

function collect(units: Iterator<Unit>, rows: number) {
  let unit: Unit = units.next().value;
  const roles = (["treatment", "outcome", "status", "weight", "cluster", "unit", "time"] as const)
    .filter((role) => role in unit)
    .map((role) => [role, new Float64Array(rows)] as const);
  const covariates = unit.covariates.map((_, j) => [`x${j + 1}`, new Float64Array(rows)] as const);
  const sites: string[] = [];
  for (let row = 0; row < rows; row++) {
    if (row > 0) unit = units.next().value;
    for (const [role, column] of roles) column[row] = unit[role] ?? 0;
    if (unit.site !== undefined) sites.push(unit.site);
    covariates.forEach(([, column], j) => {
      column[row] = unit.covariates[j] ?? 0;
    });
  }
  const text = sites.length > 0 ? { site: sites } : {};
  return {
    data: Object.assign(Object.fromEntries<Float64Array>([...roles, ...covariates]), text),
    covariates: [...covariates.map(([name]) => name), ...Object.keys(text)],
  };
}

/** Draws a sample from a design whose true effects are known. The same seed gives the same rows. */
export function simulate(
  name: "many-sites",
  options?: SimulateOptions,
): Simulation & { data: { site: string[] } };
export function simulate(name: DesignName, options?: SimulateOptions): Simulation;
export function simulate(name: DesignName, options: SimulateOptions = {}): Simulation {
  const design = catalogue.find((candidate) => candidate.name === name);
  if (!design) {
    const names = catalogue.map((candidate) => candidate.name).join(", ");
    throw new BnnwError("invalid-option", `There is no design "${name}". Choose from ${names}.`);
  }
  if (typeof options !== "object" || options === null) {
    throw new BnnwError("invalid-option", "The options must be an object, as in { rows: 500 }.");
  }
  refuseUnknown(options, ["rows", "seed", "parameters", "covariates"], "option");
  const model = buildModel(design, options);
  const rows = checkedWhole("rows", options.rows ?? model.rows ?? 1000, 1, maxRows);
  const seed = checkedWhole("seed", options.seed ?? 1, 0, Number.MAX_SAFE_INTEGER);
  const { data, covariates } = collect(model.units(new Random(seed), rows), rows);
  return {
    data,
    options: { treatment: "treatment", outcome: "outcome", covariates, ...model.options },
    truth: truthOf(model),
  };
}
