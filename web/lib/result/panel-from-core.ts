import type { Prepared } from "../prepare/prepare.js";
import type {
  CellRow,
  CohortRow,
  EventStudyRow,
  PanelSummary,
  PreTrends,
  Result,
} from "./types.js";

/** What `bnnw::Result` holds of a panel. Times are numbers. */
export interface CorePanelResult {
  eventStudy: EventStudyRow[];
  cohorts: CohortRow[];
  cells: CellRow[];
  preTrends: PreTrends | null;
  panel: (PanelSummary & { rows: number }) | null;
}

/** Nothing for any other study. Only the core knows which rows were compared. */
export function panelFromCore(core: CorePanelResult, prepared: Prepared): Partial<Result> {
  const { timeOf, rows: given } = prepared;
  if (!core.panel || !core.preTrends || !timeOf) return {};
  const { rows: used, ...panel } = core.panel;
  const count = given.used - used;
  const reasons = [
    ...given.reasons,
    ...(count > 0 ? [{ reason: "not-compared", count } as const] : []),
  ];
  const timed = <Row extends CohortRow>(row: Row): Row => ({
    ...row,
    cohort: timeOf(Number(row.cohort)),
  });
  return {
    rows: { ...given, used, dropped: given.dropped + count, reasons },
    eventStudy: core.eventStudy,
    cohorts: core.cohorts.map(timed),
    cells: core.cells.map((row) => ({ ...timed(row), time: timeOf(Number(row.time)) })),
    preTrends: core.preTrends,
    panel,
  };
}
