import type { VNode } from "preact";
import { droppedText } from "../../../lib/description/dropped.js";
import { levelText } from "../../../lib/description/effects.js";
import { writeValue } from "../../../lib/description/kinds.js";
import { OPTION_NAMES, OPTIONS, type OptionName } from "../../../lib/description/options.js";
import { conditionsOf } from "../../../lib/description/selection.js";
import { formatCount } from "../../components/index.js";
import { type Analysis, sourceName } from "../model.js";
import { titleOf } from "../naming.js";

type Entry = [term: string, value: string | null | undefined | false];

/** An option as the result records it, or failing that as it was given. Null if it did not apply. */
function usedText(name: OptionName, { options, result }: Analysis): string | null {
  if (name === "tuning") {
    return options.tuning === "paper" ? "the paper's" : options.tuning ? "custom" : "default";
  }
  if (name === "degree" && result.settings.curve === "spline") return null;
  const used: Partial<Record<OptionName, unknown>> = {
    ...options,
    ...result.settings,
    outcome: options.outcome,
    event: result.settings.events ?? result.settings.event,
  };
  const value = used[name] ?? null;
  if (value === null) return null;
  const { kind } = OPTIONS[name];
  if (name === "where")
    return conditionsOf(result)
      .map(({ text }) => text)
      .join("; ");
  if (kind.choices) return kind.choices[String(value)].name;
  const rounded = (item: unknown) => (typeof item === "number" ? levelText(item) : item);
  // Only a dose can be a long number that the user did not write.
  if (name === "reference" || name === "doses") return [value].flat().map(rounded).join(", ");
  return writeValue(kind, value, ", ");
}

/** Everything that was used, inferred settings included. */
export function SettingsList({ analysis }: { analysis: Analysis }): VNode {
  const { source } = analysis;
  const { settings, rows, diagnostics } = analysis.result;
  const file = source.kind === "file" ? source : null;
  const entries: Entry[] = [
    ["Data", file ? sourceName(source) : `simulated: ${sourceName(source)}`],
    ["SHA-256", file?.sha256],
    [
      "Read with",
      file && Object.keys(file.readOptions).length > 0 && JSON.stringify(file.readOptions),
    ],
    ["Rows", [`${formatCount(rows.used)} used`, droppedText(rows)].filter(Boolean).join("; ")],
    [
      "Shown as",
      analysis.naming
        ?.map(({ column }) => `${column}: ${titleOf(analysis.naming, column)}`)
        .join("; "),
    ],
    ["People", rows.people !== undefined && formatCount(rows.people)],
    ["Clusters", diagnostics.clusters !== null && formatCount(diagnostics.clusters)],
    ...OPTION_NAMES.flatMap((name): Entry[] => {
      const { field } = OPTIONS[name];
      return field ? [[field.label, usedText(name, analysis)]] : [];
    }),
    ["Version", `bnnw ${settings.version}`],
  ];
  return (
    <dl class="settings">
      {entries
        .filter(([, value]) => value)
        .map(([term, value]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}
