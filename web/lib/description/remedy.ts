import type { EstimateOptions } from "../options.js";
import type { Remedy, Settings } from "../result/types.js";

/** The options with a remedy applied. `settings` are those of the result that offered it. */
export function applyRemedy<Options extends Partial<EstimateOptions>>(
  options: Options,
  { set, unset = [], leaveOut = [] }: Remedy,
  settings: Pick<Settings, "covariates">,
): Options {
  const changed = { ...options, ...set };
  for (const name of unset) delete changed[name];
  if (leaveOut.length === 0) return changed;
  const { covariates = "rest" } = changed;
  const given = covariates === "rest" ? settings.covariates : covariates;
  const stays = (name: string): boolean => !leaveOut.includes(name);
  const { subgroups, benchmarks, targeting } = changed;
  const targeted = typeof targeting === "object" && targeting.covariates?.filter(stays);
  return {
    ...changed,
    covariates: given.filter(stays),
    ...(subgroups && {
      subgroups: subgroups.filter((each) => stays(typeof each === "string" ? each : each.column)),
    }),
    ...(targeted && {
      targeting: { ...targeting, covariates: targeted.length > 0 ? targeted : undefined },
    }),
    ...(benchmarks && { benchmarks: benchmarks.filter((each) => [each].flat().every(stays)) }),
  };
}
