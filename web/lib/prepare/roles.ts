import { BnnwError } from "../error.js";
import type { EstimateOptions, Subgrouping } from "../options.js";
import { show, suggest } from "../table/wording.js";
import { compareCodePoints } from "../table/words.js";

export function subgroupsOf({ subgroups = [] }: EstimateOptions): Subgrouping[] {
  return subgroups.map((each) => (typeof each === "string" ? { column: each } : each));
}

export const outcomesOf = ({ outcome }: Pick<EstimateOptions, "outcome">): string[] =>
  [outcome].flat();

/** The columns that say how a trial was randomised. */
export const lotsOf = ({
  randomized,
}: Pick<EstimateOptions, "randomized">): { blocks?: string; probability?: string } =>
  typeof randomized === "object" ? randomized : {};

/** Checks that each named column exists and has one role. Gives the covariates, sorted. */
export function checkRoles(names: string[], options: EstimateOptions): string[] {
  if (names.length === 0) {
    throw new BnnwError("invalid-data", "The data is empty. Give it named columns and some rows.");
  }
  const known = new Set(names);
  const roles = new Map<string, string>();
  const assign = (name: string | undefined, role: string): void => {
    if (name === undefined) return;
    if (!known.has(name)) {
      throw new BnnwError(
        "unknown-column",
        `There is no column ${show(name)} to use as ${role}. ${suggest(name, names, "columns")}`,
      );
    }
    const earlier = roles.get(name);
    if (earlier !== undefined) {
      const uses = earlier === role ? `twice as ${role}` : `both as ${earlier} and as ${role}`;
      const remedy =
        earlier === "the instrument" && role === "a covariate"
          ? "Adjusting for an instrument would leave nothing of it to compare, so give it as that alone."
          : "Give it once.";
      throw new BnnwError("duplicate-role", `Column ${show(name)} is given ${uses}. ${remedy}`);
    }
    roles.set(name, role);
  };
  assign(options.treatment, "the treatment");
  for (const name of outcomesOf(options)) assign(name, "the outcome");
  assign(options.instrument, "the instrument");
  assign(options.status, "the status");
  assign(options.weights, "the sampling weights");
  assign(options.frequency, "the counts");
  assign(options.unit, "the units");
  assign(options.time, "the periods");
  // A panel's draws are by unit anyway.
  if (options.cluster !== options.unit) assign(options.cluster, "the cluster ids");
  assign(options.strata, "the strata");
  const { blocks, probability } = lotsOf(options);
  if (blocks !== options.cluster && blocks !== options.strata) assign(blocks, "the blocks");
  assign(probability, "the chances of treatment");
  const covariates =
    options.covariates === "rest"
      ? names.filter((name) => !roles.has(name))
      : [...options.covariates];
  // A site may be adjusted for and also be the cluster, the stratum or the block.
  for (const name of [options.cluster, options.strata, blocks, probability]) {
    if (name !== undefined && name !== options.unit) roles.delete(name);
  }
  for (const name of covariates) assign(name, "a covariate");
  for (const { column } of subgroupsOf(options)) {
    if (roles.get(column) === "a covariate") continue;
    assign(column, "a subgroup");
    covariates.push(column);
  }
  return covariates.sort(compareCodePoints);
}
