export { designs } from "./catalogue.js";
export { simulate } from "./simulate.js";
export type {
  DesignInfo,
  DesignName,
  DesignParameter,
  SimulateOptions,
  Simulation,
  SimulationOptions,
  Truth,
  TruthPopulation,
  TruthQuery,
} from "./types.js";
