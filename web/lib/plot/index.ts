export { type BalancePlotOptions, plotBalance } from "./balance.js";
export { plotBootstrap } from "./bootstrap.js";
export { plotSensitivity, type SensitivityPlotOptions } from "./contour.js";
export { plotDoseResponse, plotSlopes } from "./dose-response.js";
export { plotEffects } from "./effects.js";
export { plotMethods } from "./methods.js";
export { type OddsBoundsPlotOptions, plotOddsBounds } from "./odds-bounds.js";
export type {
  DosePlotOptions,
  EffectPlotOptions,
  EstimandPlotOptions,
  PlotOptions,
} from "./options.js";
export { type OverlapPlotOptions, plotOverlap } from "./overlap.js";
export {
  type CohortPlotOptions,
  type PanelPlotOptions,
  plotCohorts,
  plotEventStudy,
} from "./panel.js";
export {
  type DistributionPlotOptions,
  plotDistribution,
  plotQuantiles,
  type QuantilePlotOptions,
} from "./profiles.js";
export { plotSubgroups, type SubgroupPlotOptions } from "./subgroups.js";
export { plotSurvival, type SurvivalPlotOptions } from "./survival.js";
export { type GainPlotOptions, plotGain, plotRule } from "./targeting.js";
export { plotWeights } from "./weights.js";
