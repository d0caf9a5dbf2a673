import type { Design } from "./design.js";
import { adjustable } from "./designs/adjustable.js";
import { binaryOutcome } from "./designs/binary-outcome.js";
import { binaryOutcomeDose } from "./designs/binary-outcome-dose.js";
import { censoredDesigns } from "./designs/censored.js";
import { clustered } from "./designs/clustered.js";
import { confoundedBinary } from "./designs/confounded-binary.js";
import { confoundedDose } from "./designs/confounded-dose.js";
import { confoundedLevels } from "./designs/confounded-levels.js";
import { confoundedMixed } from "./designs/confounded-mixed.js";
import { curvedDose } from "./designs/curved-dose.js";
import { curveDesigns } from "./designs/curves.js";
import { hardDesigns } from "./designs/hard.js";
import { ihdpDose } from "./designs/ihdp-dose.js";
import { kangSchafer } from "./designs/kang-schafer.js";
import { paperBinary } from "./designs/paper-binary.js";
import { selectedTreated } from "./designs/selected-treated.js";
import { staggered } from "./designs/staggered.js";
import { survey } from "./designs/survey.js";
import type { DesignInfo } from "./types.js";

export const catalogue: readonly Design[] = [
  confoundedBinary,
  confoundedLevels,
  confoundedDose,
  curvedDose,
  confoundedMixed,
  binaryOutcome,
  binaryOutcomeDose,
  selectedTreated,
  clustered,
  survey,
  staggered,
  adjustable,
  paperBinary,
  kangSchafer,
  ihdpDose,
  ...hardDesigns,
  ...curveDesigns,
  ...censoredDesigns,
];

/** Every design that `simulate` offers, as plain data. */
export const designs: readonly DesignInfo[] = catalogue.map((design) => ({
  name: design.name,
  title: design.title,
  description: design.description,
  treatmentType: design.treatmentType,
  needsCovariates: design.needsCovariates ?? false,
  parameters: structuredClone(design.parameters ?? {}),
}));
