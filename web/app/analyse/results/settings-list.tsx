import type { VNode } from "preact";
import { formatCount } from "../../components/index.js";
import { METHODS } from "../methods.js";
import { type Analysis, sourceName } from "../model.js";
import { levelText } from "./wording.js";

const REASONS = {
  "missing-treatment": "without a treatment",
  "missing-outcome": "without an outcome",
  "zero-weight": "with a weight of zero",
};

/** Everything that was used, inferred settings included. */
export function SettingsList({ analysis }: { analysis: Analysis }): VNode {
  const { source, options } = analysis;
  const { settings, rows, diagnostics } = analysis.result;
  const dropped = rows.reasons.map(
    ({ reason, count }) => `${formatCount(count)} dropped ${REASONS[reason]}`,
  );
  const file = source.kind === "file" ? source : null;
  const entries: [string, string | null | undefined | false][] = [
    ["Data", file ? sourceName(source) : `simulated: ${sourceName(source)}`],
    ["SHA-256", file?.sha256],
    [
      "Read with",
      file && Object.keys(file.readOptions).length > 0 && JSON.stringify(file.readOptions),
    ],
    ["Rows", [`${formatCount(rows.used)} used`, ...dropped].join("; ")],
    [
      "Treatment",
      `${settings.treatment} (${settings.treatmentType}), against ${levelText(settings.reference)}`,
    ],
    ["Outcome", `${settings.outcome} (${settings.link} link)`],
    ["Covariates", settings.covariates.join(", ")],
    [
      "Population",
      settings.population === "treated"
        ? `the treated (${levelText(settings.treated ?? "")})`
        : "everyone",
    ],
    ["Sampling weights", settings.weights],
    ["Clusters", settings.cluster && `${settings.cluster} (${diagnostics.clusters} clusters)`],
    ["Curve", settings.degree !== null && `degree ${settings.degree}`],
    [
      "Method",
      `${METHODS[settings.method].name}, ${options.tuning === "paper" ? "the paper's" : options.tuning ? "custom" : "default"} tuning`,
    ],
    [
      "Resampling",
      `${settings.folds} folds, repeats ${settings.repeats}, ${settings.bootstrap} draws, seed ${settings.seed}`,
    ],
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
