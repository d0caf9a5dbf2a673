// The labels that a file gives its columns, as a result shows them beside the names.
import type { Settings } from "../result/types.js";

function labelOf({ labels }: Settings, name: string): string | undefined {
  return labels && Object.hasOwn(labels, name) ? labels[name] : undefined;
}

/** The treatment and the outcome, as far as they have labels. */
export function labelledRoles(
  settings: Settings,
  names = [settings.treatment, settings.outcome],
): { name: string; label: string }[] {
  return names.flatMap((name) => {
    const label = labelOf(settings, name);
    return label === undefined ? [] : [{ name, label }];
  });
}

const covariateSets = new WeakMap<string[], Set<string>>();

/** The column behind a balanced term such as "age", "age (missing)" or "sex=male". */
export function termColumn({ covariates }: Settings, term: string): string | undefined {
  const known = covariateSets.get(covariates) ?? new Set(covariates);
  covariateSets.set(covariates, known);
  const names = [term, term.replace(/ \(missing\)$/, "")];
  for (let at = term.lastIndexOf("="); at > 0; at = term.lastIndexOf("=", at - 1)) {
    names.push(term.slice(0, at));
  }
  return names.find((name) => known.has(name));
}

export function termLabel(settings: Settings, term: string): string | undefined {
  const column = settings.labels && termColumn(settings, term);
  return column === undefined ? undefined : labelOf(settings, column);
}

/** The page renames a result's columns for output, and says here what each new name is made of. */
export type NamedSettings = Settings & {
  naming?: { column: string; name: string; unit: string }[];
};

/** A column's name and unit apart, as a sentence needs them. */
export const namingIn = (
  { naming }: NamedSettings,
  column: string,
): { name: string; unit: string } =>
  naming?.find((entry) => entry.column === column) ?? { name: column, unit: "" };
