import { BnnwError, predictEffects, type Result, type Table } from "bnnw";
import { predictionsCsv } from "../lib/present/csv.js";
import type { Given } from "./arguments.js";
import { ESTIMATE_FLAGS, flagOf } from "./flags.js";
import { readInput } from "./input.js";

const OTHER_OUTPUTS = ["estimatesCsv", "rowsCsv", "report", "omitRows"];

/** The result that `--predict` names: one that `--json` printed, or that the page saved. */
export async function savedResult(given: Given, stdin: AsyncIterable<Uint8Array>): Promise<Result> {
  const other = [...Object.keys(ESTIMATE_FLAGS), ...OTHER_OUTPUTS].find((name) => given.has(name));
  if (other) {
    const message = `--predict runs no analysis, so leave out ${flagOf(other)}.`;
    throw new BnnwError("invalid-option", message);
  }
  const path = given.get("predict") ?? "";
  const text = new TextDecoder().decode(await readInput(path, stdin));
  try {
    const saved = JSON.parse(text);
    const result = saved.result ?? saved;
    if (result.settings.treatment !== undefined) return result;
  } catch {
    // Refused below, as any other file that holds no result.
  }
  const message = `${JSON.stringify(path)} holds no result. Save one with --targeting --json.`;
  throw new BnnwError("unreadable-file", message);
}

export function predictionsText(result: Result, table: Table, asJson: boolean): string {
  const predictions = predictEffects(result, table);
  return asJson ? `${JSON.stringify(predictions)}\n` : predictionsCsv(predictions);
}
