import { type DesignName, simulate } from "bnnw/simulate";
import { csvOf } from "./analyse.js";

/** A simulated sample under everyday column names, as a user's file would have them. */
function study<Named extends object>(
  design: DesignName,
  rows: number,
  relabel: (data: Record<string, Float64Array>) => Named,
) {
  const { data } = simulate(design, { rows, seed: 3 });
  const { x1, x2, x3, x4, x5, x6 } = data;
  const covariates = { x1, x2, x3, x4, x5, x6 };
  const columns = { ...relabel(data), ...covariates };
  return { columns, covariates: Object.keys(covariates), csv: csvOf(columns) };
}

const words = (values: Float64Array, zero: string, one: string) =>
  Array.from(values, (value) => (value ? one : zero));

export const training = (rows = 600) =>
  study("confounded-binary", rows, (data) => ({
    course: words(data.treatment, "control", "coached"),
    score: data.outcome,
  }));

export const dosing = () =>
  study("curved-dose", 600, (data) => ({ dose: data.treatment, response: data.outcome }));

export const recovery = () =>
  study("binary-outcome", 800, (data) => ({
    drug: data.treatment,
    recovered: words(data.outcome, "no", "yes"),
  }));
