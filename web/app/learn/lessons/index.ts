import type { Lesson } from "../lesson.js";
import { badCovariates } from "./bad-covariates.js";
import { beyondTheMean } from "./beyond-the-mean.js";
import { bias } from "./bias.js";
import { censoring } from "./censoring.js";
import { confounding } from "./confounding.js";
import { coverage } from "./coverage.js";
import { failure } from "./failure.js";
import { instrument } from "./instrument.js";
import { parallelTrends } from "./parallel-trends.js";
import { steps } from "./steps.js";

export const lessons: readonly Lesson[] = [
  confounding,
  bias,
  steps,
  coverage,
  beyondTheMean,
  failure,
  badCovariates,
  censoring,
  instrument,
  parallelTrends,
];
