import { BnnwError } from "../error.js";
import type { EstimateOptions, Subgrouping } from "../options.js";
import { show, suggest } from "../table/wording.js";
import { compareCodePoints } from "../table/words.js";

export function subgroupsOf({ subgroups = [] }: EstimateOptions): Subgrouping[] {
  return subgroups.map((each) => (typeof each === "string" ? { column: each } : each));
}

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
      throw new BnnwError("duplicate-role", `Column ${show(name)} is given ${uses}. Give it once.`);
    }
    roles.set(name, role);
  };
  assign(options.treatment, "the treatment");
  assign(options.outcome, "the outcome");
  assign(options.status, "the status");
  assign(options.weights, "the sampling weights");
  assign(options.frequency, "the counts");
  assign(options.cluster, "the cluster ids");
  const covariates =
    options.covariates === "rest"
      ? names.filter((name) => !roles.has(name))
      : [...options.covariates];
  // A site may be adjusted for and also be the cluster.
  if (options.cluster !== undefined) roles.delete(options.cluster);
  for (const name of covariates) assign(name, "a covariate");
  for (const { column } of subgroupsOf(options)) {
    if (roles.get(column) === "a covariate") continue;
    assign(column, "a subgroup");
    covariates.push(column);
  }
  return covariates.sort(compareCodePoints);
}
