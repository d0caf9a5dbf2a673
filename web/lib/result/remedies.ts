// What can be done about each warning by changing options. A new warning is one entry here.

import { mostDraws, mostUnsupportedShare } from "../../../core/rules.json";
import { ESTIMANDS, isFurther } from "../description/estimands.js";
import { count, grouped, list, show } from "../table/wording.js";
import type { Remedy, Result, Warning } from "./types.js";

/** A warning with the suspect values of its column, which only its remedy passes on. */
export interface Finding extends Warning {
  values?: number[];
}

type Remedies = (finding: Finding, result: Result) => Remedy[];

const named = (names: string[]): string =>
  names.length > 2 ? count(names.length, "covariate") : names.map(show).join(" and ");

const leaveOut = (names: string[]): Remedy => ({
  label: `Leave out ${named(names)}`,
  leaveOut: names,
});

const leaveOutAll: Remedies = ({ columns = [] }) => [leaveOut(columns)];

const leaveOutLeak: Remedies = ({ code, columns = [] }, { warnings }) => {
  const alone = warnings.flatMap((other) =>
    other.code === code && other.columns?.length === 1 ? other.columns : [],
  );
  // Leaving out one of several leaks mends nothing, while one of a pair is enough.
  const together = columns.length === 1 && alone.length > 1 ? [leaveOut(alone)] : [];
  return [...together, ...columns.map((name) => leaveOut([name]))];
};

const readAsMissing: Remedies = ({ columns: [name] = [], values = [] }, { settings }) => {
  const codes = new Map(Object.entries(settings.missingCodes ?? {}));
  codes.set(name, [...(codes.get(name) ?? []), ...values]);
  const label = `Take ${list(values.map(String), 3)} in ${show(name)} as missing`;
  const missing = { label, set: { missingCodes: Object.fromEntries(codes) } };
  return settings.covariates.includes(name) ? [missing, leaveOut([name])] : [missing];
};

const readAsCodes: Remedies = (finding, result) => {
  if (finding.values) return readAsMissing(finding, result);
  // Any list ends all of these warnings, so it answers them together.
  const findings: Finding[] = result.warnings;
  const categorical = findings.flatMap(({ code, columns = [], values }) =>
    code === finding.code && !values ? columns : [],
  );
  const names = categorical.length > 2 ? count(categorical.length, "column") : named(categorical);
  return [
    { label: `Take ${names} as categories`, set: { categorical } },
    { label: "Keep as amounts", set: { categorical: [] } },
  ];
};

const leaveOutStrongest: Remedies = (_, { diagnostics, settings }) => {
  const term = diagnostics.overlap.strongestCovariate ?? "";
  const sources = settings.covariates.filter(
    (name) => term === name || term === `${name} (missing)` || term.startsWith(`${name}=`),
  );
  // Of sorted names that start alike, the last is the longest.
  return sources.slice(-1).map((name) => leaveOut([name]));
};

const narrowPopulation: Remedies = (_, { diagnostics, responses, settings, warnings }) => {
  // A consequence of the treatment spoils the overlap itself, and another population only hides it.
  const consequences = warnings.find(({ code }) => code === "post-treatment")?.columns;
  if (consequences) return [leaveOut(consequences)];
  const { population, reference, treatment, treatmentType } = settings;
  if (
    population === "overlap" ||
    treatmentType !== "discrete" ||
    settings.instrument ||
    settings.unit
  )
    return [];
  const overlap: Remedy = {
    label: "Ask about the rows that could have had any level",
    set: { population: "overlap" },
    unset: ["treated"],
  };
  // Rows that have one level are supported if the others are within everyone's reach.
  const { groups } = diagnostics.overlap;
  const [{ label }, next] = [...groups].sort((a, b) => b.unsupportedShare - a.unsupportedShare);
  const level = responses.find(
    (row) => String(row.treatment) === label || row.treatment === Number(label),
  )?.treatment;
  if (population !== "all" || level === undefined || next?.unsupportedShare > mostUnsupportedShare)
    return [overlap];
  const word = typeof level === "boolean" && settings.words?.[treatment]?.[Number(level)];
  const own: Remedy = {
    label: `Ask about the rows with ${show(treatment)} = ${show(word || level)}`,
    set:
      level === reference
        ? { population: "untreated", reference }
        : { population: "treated", treated: level, reference },
  };
  return [own, overlap];
};

const moreDraws: Remedies = (_, { settings }) => {
  const bootstrap = Math.max(599, Math.ceil(10 / (1 - settings.confidence) - 1e-6));
  if (bootstrap <= settings.bootstrap || bootstrap > mostDraws) return [];
  return [{ label: `Use ${grouped(bootstrap)} draws`, set: { bootstrap } }];
};

const lowerDegree: Remedies = (_, { settings: { curve, degree } }) =>
  curve === "polynomial" && degree && degree > 1
    ? [{ label: `Use degree ${degree - 1}`, set: { degree: degree - 1 } }]
    : [];

const dropEstimand: Remedies = ({ estimand = "mean", at }, { settings }) => {
  if (!isFurther(estimand)) return [];
  const { option } = ESTIMANDS[estimand];
  const kept = settings[option]?.filter((other) => other !== at);
  return [{ label: `Drop ${at} from the ${option}`, set: { [option]: kept } }];
};

const dosesInside: Remedies = (_, { diagnostics: { doses }, settings }) => {
  const reference = Number(settings.reference);
  const isInside =
    doses.some(({ from, to }) => from <= reference && reference <= to) ||
    (settings.treatmentType === "mixed" && reference === 0);
  return [{ label: "Report observed doses", unset: isInside ? ["doses"] : ["doses", "reference"] }];
};

const supportedDoses: Remedies = (_, { diagnostics: { support = [] }, settings }) => {
  const doses = support.filter(({ thin }) => !thin).map(({ treatment }) => treatment);
  if (doses.length < 2) return [];
  const given = Number(settings.reference);
  const reference = doses.includes(given) ? given : doses[doses.length >> 1];
  return [{ label: "Report well-supported doses", set: { doses, reference } }];
};

const earlierHorizon: Remedies = (finding, result) => {
  const { values: [supported = 0] = [] } = finding;
  const { horizons = [] } = result.settings;
  if (supported <= 0 || supported >= Math.max(...horizons)) return dropEstimand(finding, result);
  const earlier = horizons.filter((horizon) => horizon < supported);
  return [{ label: `Compare up to ${supported}`, set: { horizons: [...earlier, supported] } }];
};

const REMEDIES: Record<string, Remedies> = {
  "outcome-leak": leaveOutLeak,
  "outcome-as-covariate": leaveOutAll,
  "randomization-check": () => [{ label: "Take it as not randomised", unset: ["randomized"] }],
  "post-treatment": ({ columns = [] }) => [
    leaveOut(columns),
    ...(columns.length === 2 ? columns.map((name) => leaveOut([name])) : []),
  ],
  outlier: readAsMissing,
  "codes-as-amounts": readAsCodes,
  "covariate-determines-treatment": leaveOutStrongest,
  "poor-overlap": narrowPopulation,
  imbalance: (_, { settings }) =>
    settings.method === "unadjusted" ? [{ label: "Adjust for covariates", unset: ["method"] }] : [],
  "calibration-relaxed": lowerDegree,
  separation: (...given) => [...dropEstimand(...given), ...lowerDegree(...given)],
  "few-events": dropEstimand,
  "short-follow-up": earlierHorizon,
  "extreme-quantile": dropEstimand,
  "tied-outcomes": dropEstimand,
  "few-draws": moreDraws,
  "degenerate-interval": (...given) => [...moreDraws(...given), ...dropEstimand(...given)],
  "chance-out-of-range": () => [{ label: "Use the logit link", unset: ["link"] }],
  "dose-outside-data": dosesInside,
  "thin-support": supportedDoses,
  "curve-misfit": () => [{ label: "Use a spline", set: { curve: "spline" } }],
  "few-doses": (_, { settings: { treatmentType } }) => [
    {
      label: "Take the values as levels",
      set: { treatmentType: "discrete" },
      unset: ["curve", "degree", "doses", "reference"],
    },
    { label: "Keep as doses", set: { treatmentType } },
  ],
};

/** Gives each warning of a result its remedies, if it has any. */
export function withRemedies(result: Result & { warnings: Finding[] }): Result {
  const findings: Finding[] = result.warnings;
  const warnings = findings.map((finding) => {
    const { values: _, ...warning } = finding;
    const remedies = REMEDIES[finding.code]?.(finding, result) ?? [];
    return remedies.length > 0 ? { ...warning, remedies } : warning;
  });
  return { ...result, warnings };
}
