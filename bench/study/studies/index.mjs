import { confoundedStudies } from "./confounded.mjs";
import { coverageStudies } from "./coverage.mjs";
import { featureStudies } from "./features.mjs";
import { paperStudies } from "./paper.mjs";
import { peerStudies } from "./peers.mjs";
import { pensionStudy } from "./pension.mjs";
import { realStudies } from "./real.mjs";

export const studies = [
  ...confoundedStudies,
  ...paperStudies,
  ...coverageStudies,
  ...featureStudies,
  pensionStudy,
  ...realStudies,
  ...peerStudies,
];
