import type { Result } from "../../result/types.js";
import type { Study } from "../view.js";
import { instrument } from "./instrument.js";
import { observational } from "./observational.js";
import { panel } from "./panel.js";
import { survival } from "./survival.js";
import { trial } from "./trial.js";

/** A kind of study is one file here. The first that knows a result as its own presents it. */
const STUDIES: Study[] = [panel, survival, instrument, trial, observational];

export const studyOf = (result: Result): Study =>
  STUDIES.find((study) => study.gave(result)) ?? observational;
