import { BnnwError } from "../error.js";
import type { Result } from "./types.js";

export function checkResult(result: Result): void {
  if (Array.isArray(result?.effects) && result.settings) return;
  throw new BnnwError("invalid-data", "The first argument must be a result of estimate.");
}
