import * as Plot from "@observablehq/plot";
import { type ShownBalanceRow, shownBalance } from "../description/balance.js";
import { byInstrument } from "../description/instrument.js";
import { termLabel } from "../description/labels.js";
import type { Result, Settings } from "../result/types.js";
import { dashedLine, MARGINS, scale, zeroLine } from "./axes.js";
import { labelledRows } from "./forest.js";
import { frame, type Panel } from "./frame.js";
import { numberLabel, printable } from "./labels.js";
import { checkAtLeast, type PlotOptions } from "./options.js";
import { asNamed } from "./percent.js";
import { distinct } from "./select.js";
import { BLUE, GREY } from "./theme.js";

export interface BalancePlotOptions extends PlotOptions {
  /** The most covariates to name. The better balanced rest share the last row. Default 20. */
  limit?: number;
}

interface Imbalance {
  label: string;
  meaning: string | undefined;
  before: number;
  after: number;
}

const USUAL_LIMIT = 0.1;

/** Each covariate's largest absolute imbalance over the levels. */
function worstByCovariate(rows: readonly ShownBalanceRow[], settings: Settings): Imbalance[] {
  const worst = new Map<string, Imbalance>();
  for (const { covariate, name, before, after } of rows) {
    const known = worst.get(covariate);
    worst.set(covariate, {
      label: name,
      meaning: termLabel(settings, covariate),
      before: Math.max(known?.before ?? 0, Math.abs(before)),
      after: Math.max(known?.after ?? 0, Math.abs(after)),
    });
  }
  return [...worst.values()];
}

function balancePanel(rows: readonly ShownBalanceRow[], settings: Settings, limit: number): Panel {
  // Imbalance that weighting left is named first, however large the rest was before it.
  const left = (row: Imbalance): number => (row.after > USUAL_LIMIT ? row.after : 0);
  const ranked = worstByCovariate(rows, settings).sort(
    (a, b) => left(b) - left(a) || b.before - a.before,
  );
  const named = ranked.slice(0, ranked.length === limit + 1 ? undefined : limit);
  named.sort((a, b) => b.before - a.before);
  const rest = ranked.slice(named.length);
  const points = [...named, ...rest].map((row, index) => ({
    ...row,
    index: Math.min(index, named.length),
    title: printable(
      `${row.label}: ${numberLabel(row.before, 2)} before, ${numberLabel(row.after, 2)} after`,
    ),
  }));
  const names =
    rest.length > 0 ? [...named, { label: `${rest.length} others`, bold: true }] : named;
  const measure =
    rows[0].measure === "correlation"
      ? `Absolute correlation with ${settings.treatment}`
      : "Absolute standardised difference";
  const severalLevels = distinct(rows.map((row) => row.treatment)).length > 1;

  return {
    below: severalLevels ? `${measure}, largest over the levels` : measure,
    plot: (width) => {
      const { labels, ...layout } = labelledRows(names, width);
      const dot = { y: "index", r: 4, title: "title" };
      return {
        ...MARGINS,
        ...layout,
        height: 44 + names.length * (names.length > 10 ? 19 : 25),
        x: scale({ grid: true, nice: true }),
        marks: [
          zeroLine("x"),
          dashedLine(USUAL_LIMIT),
          labels,
          Plot.ruleY(points.slice(0, named.length), {
            y: "index",
            x1: "before",
            x2: "after",
            stroke: GREY,
            strokeOpacity: 0.45,
          }),
          Plot.dot(points, { ...dot, x: "before", stroke: GREY }),
          Plot.dot(points, { ...dot, x: "after", fill: BLUE }),
        ],
      };
    },
  };
}

/** How far each covariate is from balance, before and after weighting. */
export function plotBalance(given: Result, options: BalancePlotOptions = {}): SVGSVGElement {
  checkAtLeast("limit", options.limit, 1);
  const result = byInstrument(asNamed(given, options));
  const balance = shownBalance(result);
  const largest = (when: "before" | "after"): string =>
    numberLabel(
      balance.reduce((most, row) => Math.max(most, Math.abs(row[when])), 0),
      2,
    );
  const panels = distinct(balance.map((row) => row.measure)).map((measure) =>
    balancePanel(
      balance.filter((row) => row.measure === measure),
      result.settings,
      options.limit ?? 20,
    ),
  );
  if (panels.length === 2) {
    const [atomPanel, dosePanel] =
      balance[0].measure === "difference" ? panels : panels.toReversed();
    atomPanel.above = "Between the rows with and without a dose";
    dosePanel.above = "Among the rows with a dose";
  }
  return frame(
    {
      description: `Covariate balance. The largest imbalance is ${largest("before")} before weighting and ${largest("after")} after`,
      legend: [
        { label: "Before weighting", mark: "ring", color: GREY },
        { label: "After", mark: "dot", color: BLUE },
        { label: `Usual limit, ${USUAL_LIMIT}`, mark: "dash", color: "currentColor" },
      ],
      panels,
    },
    options,
  );
}
