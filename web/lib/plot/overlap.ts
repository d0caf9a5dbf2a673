import { byInstrument } from "../description/instrument.js";
import type { HistogramBin, OverlapGroup, Result } from "../result/types.js";
import { bars, chartHeight, MARGINS, scale, verticalScale, zeroLine } from "./axes.js";
import { frame, type Panel } from "./frame.js";
import { keyOf, numberLabel } from "./labels.js";
import { checkAtLeast, type PlotOptions } from "./options.js";
import { asNamed } from "./percent.js";
import { BLUE, ORANGE } from "./theme.js";

export interface OverlapPlotOptions extends PlotOptions {
  /** The most groups to draw; those with the poorest overlap are kept. Default 6. */
  limit?: number;
}

const percent = (share: number): string => `${numberLabel(100 * Math.abs(share), 3)}%`;

const perRow = (bins: readonly HistogramBin[]): number =>
  1 / (bins.reduce((sum, bin) => sum + bin.count, 0) || 1);

function overlapPanel(group: OverlapGroup, name: string, alone: boolean): Panel {
  return {
    above: alone ? "Share of each side's rows" : name,
    plot: (width) => ({
      ...MARGINS,
      marginLeft: 48,
      height: alone ? chartHeight(width) - 30 : 140,
      x: scale({ domain: [0, 1] }),
      y: verticalScale({ tickFormat: percent, tickSpacing: 32 }),
      marks: [
        bars(group.members, BLUE, perRow(group.members)),
        bars(group.others, ORANGE, -perRow(group.others)),
        zeroLine("y"),
      ],
    }),
  };
}

/** For each level or range of doses, how likely it was for the rows that got it and the rest. */
export function plotOverlap(given: Result, options: OverlapPlotOptions = {}): SVGSVGElement {
  checkAtLeast("limit", options.limit, 1);
  const result = byInstrument(asNamed(given, options));
  const { settings, diagnostics } = result;
  const { groups, poor } = diagnostics.overlap;
  // The picture for one of two levels is the mirror image of the other's.
  const twoLevels = settings.treatmentType === "discrete" && groups.length === 2;
  const referenceIndex = diagnostics.groups.findIndex(
    (row) => row.treatment === settings.reference,
  );
  const candidates = groups.filter((_, index) => !twoLevels || index !== referenceIndex);
  const poorest = [...candidates]
    .sort((a, b) => b.unsupportedShare - a.unsupportedShare)
    .slice(0, options.limit ?? 6);
  const shown = candidates.filter((group) => poorest.includes(group));

  const alone = shown.length === 1;
  const nameOf = (group: OverlapGroup): string =>
    `${settings.treatment}${settings.treatmentType === "discrete" ? " =" : ":"} ${group.label}`;
  const panels = shown.map((group) => overlapPanel(group, nameOf(group), alone));
  const last = panels.at(-1);
  if (last) {
    const omitted = shown.length < candidates.length;
    last.below = `Estimated chance of ${alone ? nameOf(shown[0]) : "being in the group"}, given the covariates`;
    if (omitted) last.below += ` (the poorest ${shown.length} of ${candidates.length} groups)`;
  }
  const members = alone ? nameOf(shown[0]) : "Rows in the group";
  return frame(
    {
      description: `Overlap between the groups of ${settings.treatment}${poor ? ", which is poor" : ""}`,
      key: keyOf(settings, [settings.treatment]),
      legend: [
        { label: members, mark: "area", color: BLUE, opacity: 0.8 },
        { label: "Other rows", mark: "area", color: ORANGE, opacity: 0.8 },
      ],
      panels,
    },
    options,
  );
}
