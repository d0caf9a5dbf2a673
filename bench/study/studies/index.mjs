import { acicStudy } from "./acic.mjs";
import { confoundedStudies } from "./confounded.mjs";
import { coverageStudies } from "./coverage.mjs";
import { curveStudies } from "./curves.mjs";
import { featureStudies } from "./features.mjs";
import { guardsStudy } from "./guards.mjs";
import { hardStudies } from "./hard.mjs";
import { hardPeersStudies } from "./hard-peers.mjs";
import { kindStudies } from "./kinds.mjs";
import { kindSpeedStudies } from "./kinds-speed.mjs";
import { panelStudies } from "./panel.mjs";
import { paperStudies } from "./paper.mjs";
import { peerStudies } from "./peers.mjs";
import { pensionStudy } from "./pension.mjs";
import { pensionQuestionsStudy } from "./pension-questions.mjs";
import { randomStudies } from "./random.mjs";
import { realStudies } from "./real.mjs";
import { sensitivityStudies } from "./sensitivity.mjs";
import { survivalStudies } from "./survival.mjs";
import { targetingStudies } from "./targeting.mjs";
import { targetStudies } from "./targets.mjs";
import { unseenStudy } from "./unseen.mjs";

export const studies = [
  ...confoundedStudies,
  ...paperStudies,
  ...coverageStudies,
  ...featureStudies,
  ...targetStudies,
  ...kindStudies,
  ...kindSpeedStudies,
  ...sensitivityStudies,
  ...hardStudies,
  ...randomStudies,
  acicStudy,
  unseenStudy,
  ...curveStudies,
  pensionStudy,
  pensionQuestionsStudy,
  ...realStudies,
  ...survivalStudies,
  ...panelStudies,
  ...targetingStudies,
  guardsStudy,
  ...peerStudies,
  ...hardPeersStudies,
];
