// The names and units that the user gives columns. They change what is shown, and no number.
import type { Diagnostics, Result } from "bnnw";
import { type NamedSettings, termColumn } from "../../lib/description/labels.js";
import { withTables } from "../../lib/description/outcomes.js";
import type { Analysis, ColumnNaming } from "./model.js";

type Naming = readonly ColumnNaming[] | undefined;

export function namingOf(naming: Naming, column: string): ColumnNaming {
  const given = naming?.find((entry) => entry.column === column);
  return { column, name: given?.name.trim() || column, unit: given?.unit.trim() ?? "" };
}

/** A column's name with its unit, as an axis or a table's heading has it. */
export function titleOf(naming: Naming, column: string): string {
  const { name, unit } = namingOf(naming, column);
  return unit ? `${name} (${unit})` : name;
}

/** Without the entries that would give two of these columns one title. */
export function withoutClashes(naming: Naming, columns: readonly string[]): ColumnNaming[] {
  const titles = columns.map((column) => titleOf(naming, column));
  return (naming ?? []).filter(({ column }) => {
    const title = titleOf(naming, column);
    const clashes = (other: string, at: number): boolean =>
      other !== column && (other === title || titles[at] === title);
    return columns.includes(column) && !columns.some(clashes);
  });
}

function renamed(given: Result, naming: Naming): Result {
  const title = (column: string): string => titleOf(naming, column);
  const result = withTables(given, (rows) =>
    rows.map((row) => (row.outcome === undefined ? row : { ...row, outcome: title(row.outcome) })),
  );
  const { settings, outcomes, compliers } = result;
  const term = (text: string): string => {
    const column = termColumn(settings, text);
    return column === undefined ? text : title(column) + text.slice(column.length);
  };
  const byColumn = <Row extends { column: string }>(rows: readonly Row[]): Row[] =>
    rows.map((row) => ({ ...row, column: title(row.column) }));
  const { subgroups, subgroupResponses, heterogeneity, sensitivity, rows, sample } = result;
  const byTitle = <Value>(record: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [title(name), value]));
  const diagnosed = (diagnostics: Diagnostics): Diagnostics => {
    const { balanceStep: step, overlap } = diagnostics;
    return {
      ...diagnostics,
      ...(diagnostics.subgroups && { subgroups: byColumn(diagnostics.subgroups) }),
      overlap: {
        ...overlap,
        strongestCovariate: overlap.strongestCovariate && term(overlap.strongestCovariate),
      },
      balance: diagnostics.balance.map((row) => ({ ...row, covariate: term(row.covariate) })),
      ...(step && {
        balanceStep: {
          ...step,
          features: step.features.map((row) => ({ ...row, covariates: row.covariates.map(term) })),
        },
      }),
    };
  };
  return {
    ...result,
    ...(subgroups && { subgroups: byColumn(subgroups) }),
    ...(subgroupResponses && { subgroupResponses: byColumn(subgroupResponses) }),
    ...(heterogeneity && { heterogeneity: byColumn(heterogeneity) }),
    ...(sensitivity && {
      sensitivity: {
        ...sensitivity,
        subgroups: byColumn(sensitivity.subgroups),
        subgroupScales: byColumn(sensitivity.subgroupScales),
        strongest: sensitivity.strongest.map(title),
        benchmarks: sensitivity.benchmarks.map((row) => ({
          ...row,
          covariates: row.covariates.map(title),
        })),
      },
    }),
    ...(sample && {
      sample: {
        ...sample,
        outcome: byColumn([sample.outcome])[0],
        ...(sample.outcomes && { outcomes: byColumn(sample.outcomes) }),
        covariates: byColumn(sample.covariates),
      },
    }),
    rows: { ...rows, ...(rows.conditions && { conditions: byColumn(rows.conditions) }) },
    settings: {
      ...settings,
      ...(settings.subgroups && { subgroups: byColumn(settings.subgroups) }),
      ...(settings.where && { where: byTitle(settings.where) }),
      treatment: title(settings.treatment),
      outcome: title(settings.outcome),
      ...(settings.outcomes && { outcomes: settings.outcomes.map(title) }),
      covariates: settings.covariates.map(title),
      ...(settings.labels && { labels: byTitle(settings.labels) }),
      ...(settings.words && { words: byTitle(settings.words) }),
      naming: naming?.map(({ column }) => ({ ...namingOf(naming, column), column: title(column) })),
    } as NamedSettings,
    diagnostics: diagnosed(result.diagnostics),
    ...(outcomes && {
      outcomes: outcomes.map((one) => ({ ...one, diagnostics: diagnosed(one.diagnostics) })),
    }),
    ...(compliers && {
      compliers: compliers.map((row) => ({ ...row, covariate: term(row.covariate) })),
    }),
  };
}

/** The analysis under the user's names. Its options keep the table's, as code must. */
export function presented(analysis: Analysis): Analysis {
  const { treatment, outcome, covariates } = analysis.options;
  const grouping = analysis.result.settings.subgroups?.map(({ column }) => column) ?? [];
  const columns = new Set([treatment, ...[outcome].flat(), ...covariates, ...grouping]);
  const naming = withoutClashes(analysis.naming, [...columns]);
  if (naming.length === 0) return { ...analysis, naming };
  return {
    ...analysis,
    naming,
    result: renamed(analysis.result, naming),
    comparisons: analysis.comparisons.map((other) =>
      "result" in other ? { ...other, result: renamed(other.result, naming) } : other,
    ),
  };
}
