import { join } from "node:path";
import { root } from "../../scripts/lib/paths.mjs";

export { root };

/** The real data sets have licences of their own, so they live outside the project. */
export const dataFolder = process.env.BNNW_DATA ?? join(root, "../shared/data");
