import { existsSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, test } from "vitest";

// The real data sets have licences of their own, so they live outside the project.
const folder =
  process.env.BNNW_DATA ?? fileURLToPath(new URL("../../../shared/data", import.meta.url));

export const hasSharedData = existsSync(folder);

export const sharedData = (file: string): string => join(folder, file);

/** `test` and `describe`, reported as skipped when the real data sets are absent. */
export const testWithData = test.skipIf(!hasSharedData);
export const describeWithData = describe.skipIf(!hasSharedData);
