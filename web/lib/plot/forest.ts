import * as Plot from "@observablehq/plot";
import { isUnbounded } from "../description/instrument.js";
import type { EffectRow, Interval, Settings } from "../result/types.js";
import { MARGINS, scale, zeroLine } from "./axes.js";
import type { Panel } from "./frame.js";
import { confidenceLabel, intervalLabel, printable, shorten } from "./labels.js";
import type { LegendItem } from "./legend.js";
import { BLUE, CHARACTER_WIDTH, textWidth } from "./theme.js";

/** A labelled interval, or a heading over those that follow. */
export interface ForestRow {
  label: string;
  interval?: Interval & Pick<EffectRow, "shape">;
  color?: string;
}

function fitted(label: string, room: number): string {
  let length = Math.floor(room / CHARACTER_WIDTH);
  while (length > 4 && textWidth(shorten(label, length)) > room) length--;
  return shorten(label, length);
}

/** Running text is wider than the estimate for names allows. */
const PROSE_ALLOWANCE = 1.1;

interface RowLabel {
  label: string;
  /** What the label stands for, of which as much is shown as fits after it. */
  meaning?: string | undefined;
  bold?: boolean;
}

function rowText({ label, meaning }: RowLabel, room: number): { text: string; width: number } {
  const letters = [...printable(meaning ?? "")];
  for (let kept = Math.min(letters.length, 60); kept >= Math.min(letters.length || 1, 6); kept--) {
    const text = `${printable(label)}: ${letters.slice(0, kept).join("")}${kept < letters.length ? "…" : ""}`;
    const width = PROSE_ALLOWANCE * textWidth(text);
    if (width <= room) return { text, width };
  }
  const text = fitted(label, room);
  return { text, width: textWidth(text) };
}

/** The scale, margin and text for rows that are numbered from the top. */
export function labelledRows(rows: readonly RowLabel[], width: number) {
  const room = Math.min(0.42 * width, 280);
  const shown = rows.map((row, index) => ({ ...row, index, ...rowText(row, room) }));
  const widest = shown.reduce((most, row) => Math.max(most, row.width), 0);
  const marginLeft = Math.ceil(18 + widest);
  const text = (bold: boolean): Plot.Markish =>
    Plot.text(
      shown.filter((row) => (row.bold ?? false) === bold),
      {
        y: "index",
        text: "text",
        title: ({ label, meaning }) => printable(meaning ? `${label}: ${meaning}` : label),
        frameAnchor: "left",
        textAnchor: "end",
        dx: -12,
        fontWeight: bold ? 600 : 400,
      },
    );
  const y: Plot.ScaleOptions = { type: "linear", domain: [rows.length - 0.5, -0.5], axis: null };
  return { marginLeft, y, labels: [text(false), text(true)] };
}

export function forestPanel(rows: readonly ForestRow[], below: string): Panel {
  const points = rows.flatMap(({ label, interval, color = BLUE }, index) =>
    interval
      ? [{ ...interval, index, color, title: printable(`${label}: ${intervalLabel(interval)}`) }]
      : [],
  );
  return {
    below,
    plot: (width) => {
      const named = rows.map(({ label, interval }) => ({ label, bold: !interval }));
      const { labels, ...layout } = labelledRows(named, width);
      return {
        ...MARGINS,
        ...layout,
        height: 48 + rows.length * (rows.length > 12 ? 22 : 34),
        x: scale({ grid: true, nice: true }),
        color: { type: "identity" },
        marks: [
          zeroLine("x"),
          labels,
          Plot.ruleY(
            points.filter((point) => point.lower !== null),
            { y: "index", x1: "lower", x2: "upper", stroke: "color", strokeWidth: 2.5 },
          ),
          // A set without limits runs off both edges.
          Plot.ruleY(points.filter(isUnbounded), {
            y: "index",
            stroke: "color",
            strokeWidth: 2.5,
            strokeDasharray: "6 4",
          }),
          Plot.dot(points, { x: "estimate", y: "index", fill: "color", r: 5, title: "title" }),
        ],
      };
    },
  };
}

export function forestLegend(rows: readonly ForestRow[], settings: Settings): LegendItem[] {
  const legend: LegendItem[] = [{ label: "Estimate", mark: "dot", color: BLUE }];
  if (rows.some((row) => row.interval && row.interval.lower !== null)) {
    legend.push({ label: `${confidenceLabel(settings)} interval`, mark: "line", color: BLUE });
  }
  return legend;
}

/** Headings appear only where there are several groups of several rows. */
export function grouped(groups: readonly { label: string; rows: ForestRow[] }[]): ForestRow[] {
  if (groups.length === 1) return groups[0].rows;
  return groups.flatMap(({ label, rows }) => [{ label }, ...rows]);
}

export function describeRows(rows: readonly ForestRow[]): string {
  const said = rows
    .slice(0, 8)
    .map(({ label, interval }) => (interval ? `${label}: ${intervalLabel(interval)}` : label));
  return said.join("; ") + (rows.length > 8 ? "; and more" : "");
}
