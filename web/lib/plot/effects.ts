import { unitOf } from "../description/estimands.js";
import type { EffectRow, Result, Settings } from "../result/types.js";
import { plotCurves } from "./dose-response.js";
import { describeRows, type ForestRow, forestLegend, forestPanel, grouped } from "./forest.js";
import { frame } from "./frame.js";
import {
  effectLabel,
  estimandLabel,
  keyOf,
  levelLabel,
  outcomeLabel,
  quantityLabel,
} from "./labels.js";
import type { DosePlotOptions } from "./options.js";
import { plotOutcomes } from "./outcomes.js";
import { asDrawn } from "./percent.js";
import { byEstimand, distinct, selectRows } from "./select.js";

function section(effects: readonly EffectRow[], settings: Settings, mixedQuantity: string) {
  const groups = byEstimand(effects);
  const quantity = groups.length === 1 ? quantityLabel(settings, effects[0]) : mixedQuantity;
  const levelRow = (interval: EffectRow): ForestRow => ({
    label: levelLabel(interval.treatment),
    interval,
  });
  if (groups[0].length > 1) {
    const rows = grouped(
      groups.map((group) => ({ label: estimandLabel(group[0]), rows: group.map(levelRow) })),
    );
    return { rows, below: effectLabel(settings, quantity) };
  }
  return {
    rows: effects.map((interval) => ({ label: estimandLabel(interval), interval })),
    below: effectLabel(settings, quantity, effects[0].treatment),
  };
}

/**
 * Effects with their intervals. A discrete treatment gets a row for each level and estimand,
 * and a dose gets the curve of effects against the reference. Several outcomes share one plot.
 */
export function plotEffects(given: Result, options: DosePlotOptions = {}): SVGSVGElement {
  const { treatmentType, instrument } = given.settings;
  const isOfAll = options.outcome === undefined && options.category === undefined;
  if (given.outcomes && isOfAll) return plotOutcomes(given, options);
  if (treatmentType !== "discrete" && instrument === undefined)
    return plotCurves(given, "effects", options);

  const result = asDrawn(given, options);
  const { settings } = result;
  const { estimand, at } = options;
  const everything = estimand === undefined && (at === undefined || at === null);
  const effects = everything ? result.effects : selectRows(result.effects, { estimand, at });
  // Shares and outcomes are in different units, so each has its own axis.
  const sections = distinct(effects.map((row) => unitOf(row.estimand))).map((unit) => {
    const rows = effects.filter((row) => unitOf(row.estimand) === unit);
    const share = result.incidence
      ? `each share${options.percent ? " (%)" : ""}`
      : quantityLabel(settings, { estimand: rows[0].estimand, at: null });
    return section(rows, settings, unit === "outcome" ? outcomeLabel(settings) : share);
  });
  return frame(
    {
      description: sections.map(({ rows, below }) => `${below}. ${describeRows(rows)}`).join(". "),
      key: keyOf(settings),
      legend: forestLegend(sections[0].rows, settings),
      panels: sections.map(({ rows, below }) => forestPanel(rows, below)),
    },
    options,
  );
}
