import type { Level } from "../options.js";
import type { Result } from "../result/types.js";

export type ReportFormat = "html" | "markdown" | "latex";

export interface ReportOptions {
  /** Which of several outcomes, or categories, is described in full. Default: the first. */
  outcome?: string;
  category?: Level;
  /** Default `"html"`. */
  format?: ReportFormat;
  /** The level or dose to lead with. Default: the treated or last level, or a high but common dose. */
  treatment?: Level;
  /** Other methods' answers to the same question. */
  comparisons?: readonly Result[];
  /** Names the data, such as their file. */
  source?: string;
  /** Code that repeats the analysis, to print at the end. */
  code?: string;
}
