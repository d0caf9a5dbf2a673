import type { Remedy } from "./result/types.js";

/** The stable reasons for which `bnnw` refuses a call. */
export type ErrorCode =
  | "invalid-option"
  | "unknown-option"
  | "unknown-column"
  | "duplicate-role"
  | "invalid-data"
  | "invalid-value"
  | "unreadable-file"
  | "ambiguous-file"
  | "limit-exceeded"
  | "too-few-rows"
  | "constant-treatment"
  | "constant-outcome"
  | "rare-level"
  | "unsupported-method"
  | "separation"
  // Never thrown, since poor overlap is a warning. Released programs may name it.
  | "no-overlap"
  | "unsupported-runtime"
  | "out-of-memory"
  | "worker-failed"
  | "internal";

/** A refusal. The message names the column or option, the value and the remedy. */
export class BnnwError extends Error {
  override readonly name = "BnnwError";
  readonly code: ErrorCode;
  /** Changes to the options that would answer it, if any would. */
  declare readonly remedies?: Remedy[];

  constructor(
    code: ErrorCode,
    message: string,
    options?: { cause?: unknown; remedies?: Remedy[] },
  ) {
    super(message, options);
    this.code = code;
    if (options?.remedies) this.remedies = options.remedies;
  }
}
