import { BnnwError } from "../error.js";
import type { Level } from "../options.js";
import type { Model } from "./design.js";
import type { EventLaw, Law } from "./law.js";
import type { Truth, TruthPopulation, TruthQuery } from "./types.js";

const PLAIN_ESTIMANDS = ["mean", "quantile", "expectile", "distribution"];
const EVENT_ESTIMANDS = ["survival", "restricted-mean", "incidence", "quantile"];

function refuse(message: string): never {
  throw new BnnwError("invalid-option", message);
}

function checkedTreatment({ shape }: Model, field: string, value: Level | undefined): number {
  const levels = "levels" in shape ? shape.levels : null;
  if (typeof value === "number" && (levels ? levels.includes(value) : Number.isFinite(value))) {
    return value;
  }
  const remedy = levels ? `one of the levels ${levels.join(", ")}` : "a dose, as a number";
  return refuse(`This design has no truth for ${field} ${JSON.stringify(value)}. Give ${remedy}.`);
}

function checkedPopulation(model: Model, among: TruthPopulation): number | null {
  const population = among.population ?? model.options?.population ?? "all";
  if (population === "all") return null;
  if (population !== "treated") refuse(`Population "${population}" must be "all" or "treated".`);
  if (!("levels" in model.shape)) {
    refuse('Population "treated" needs a discrete treatment, and this design has a dose.');
  }
  const evident = model.shape.levels.length === 2 ? 1 : undefined;
  return checkedTreatment(model, "treated", among.treated ?? evident);
}

function checkedAt({ estimand = "mean", at }: TruthQuery): number {
  if (estimand === "mean") return 0;
  if (estimand === "distribution") {
    if (typeof at === "number" && Number.isFinite(at)) return at;
    refuse(`The distribution needs a threshold in "at", and got ${at}.`);
  }
  if (estimand !== "quantile" && estimand !== "expectile") {
    if (typeof at === "number" && at >= 0 && Number.isFinite(at)) return at;
    refuse(`The ${estimand} needs a time in "at", and got ${at}.`);
  }
  if (typeof at === "number" && at > 0 && at < 1) return at;
  return refuse(`The ${estimand} needs a level between 0 and 1 in "at", and got ${at}.`);
}

function createTruth(model: Model): Truth {
  const known = new Map<string, number>();
  const response = (query: TruthQuery, among: TruthPopulation = {}): number => {
    const treatment = checkedTreatment(model, "treatment", query.treatment);
    const population = checkedPopulation(model, among);
    const estimand = query.estimand ?? "mean";
    const offered = model.options?.status ? EVENT_ESTIMANDS : PLAIN_ESTIMANDS;
    if (!offered.includes(estimand)) {
      const names = offered.map((name) => `"${name}"`);
      refuse(`Estimand "${estimand}" must be ${names.slice(0, -1).join(", ")} or ${names.at(-1)}.`);
    }
    const at = checkedAt(query);
    const key = [estimand, at, treatment, population].join();
    const value =
      known.get(key) ?? (model.law(treatment, population) as Law & EventLaw)[estimand](at);
    known.set(key, value);
    return value;
  };
  return Object.freeze<Truth>({
    response,
    effect: (query, among) => {
      const reference = checkedTreatment(model, "reference", query.reference ?? 0);
      return response(query, among) - response({ ...query, treatment: reference }, among);
    },
    degree: "degree" in model.shape ? model.shape.degree : null,
  });
}

const truths = new WeakMap<Model, Truth>();

/** Values are computed when first asked for, and shared by all samples from one model. */
export function truthOf(model: Model): Truth {
  const truth = truths.get(model) ?? createTruth(model);
  truths.set(model, truth);
  return truth;
}
