import { BnnwError } from "../../error.js";
import type { Design, Model } from "../design.js";
import { normalMixture } from "../law.js";
import { logistic } from "../math.js";
import type { SimulateOptions } from "../types.js";

const columnCount = 25;
const doseColumns = [3, 6, 7, 8, 9, 10, 11, 12, 13, 14];
const outcomeColumns = [15, 16, 17, 18, 19, 20, 21, 22, 23, 24];

const average = (values: readonly number[]) => values.reduce((a, b) => a + b, 0) / values.length;
const curve = (dose: number) => -0.8 + 3.2 * dose - 3.2 * dose ** 2;

function scaledToUnit(name: string, cells: ArrayLike<unknown>, rows: number): number[] {
  const values = Array.from(cells, (cell) =>
    typeof cell === "number" || typeof cell === "boolean" ? Number(cell) : Number.NaN,
  );
  const min = values.reduce((a, b) => Math.min(a, b), Infinity);
  const range = values.reduce((a, b) => Math.max(a, b), -Infinity) - min;
  if (values.length !== rows || !Number.isFinite(range) || range <= 0) {
    throw new BnnwError(
      "invalid-data",
      `Covariate "${name}" must hold ${rows} numbers, none missing and not all the same.`,
    );
  }
  return values.map((value) => (value - min) / range);
}

function scaledRows(covariates: SimulateOptions["covariates"]): number[][] {
  const source = covariates?.columns;
  const named: [string, ArrayLike<unknown>][] =
    Array.isArray(source) && typeof covariates?.rowCount === "number"
      ? source.map((column) => [column.name, column.values])
      : Object.entries(covariates ?? {});
  if (named.length !== columnCount) {
    throw new BnnwError(
      "invalid-option",
      `Design "ihdp-dose" got ${named.length} covariates. Pass the ${columnCount} columns of the IHDP data as "covariates": a table, or an object of columns.`,
    );
  }
  const rows = named[0]?.[1]?.length ?? 0;
  const columns = named.map(([name, cells]) => scaledToUnit(name, cells ?? [], rows));
  return Array.from({ length: rows }, (_, row) => columns.map((column) => column[row] ?? 0));
}

/** tanh of five times each row's mean over `columns`, centred. */
function squashedMeans(rows: readonly number[][], columns: readonly number[]): number[] {
  const means = rows.map((row) => average(columns.map((column) => row[column] ?? 0)));
  const centre = average(means);
  return means.map((mean) => Math.tanh(5 * (mean - centre)));
}

function createModel(rows: number[][]): Model {
  const doseTerms = squashedMeans(rows, doseColumns);
  const outcomeTerms = squashedMeans(rows, outcomeColumns);
  const children = rows.map((covariates, row) => {
    const [x1 = 0, x2 = 0, x3 = 0, , x4 = 0, x5 = 0] = covariates;
    const ratio = Math.max(x3, x4, x5) / (0.2 + Math.min(x3, x4, x5));
    const growth = Math.exp((0.2 * (x1 - x5)) / (0.1 + Math.min(x2, x3, x4)));
    return {
      covariates,
      doseIndex: (3 * x1) / (1 + x2) + 3 * ratio + 3 * (doseTerms[row] ?? 0) - 6,
      sensitivity: (outcomeTerms[row] ?? 0) + 3 * growth,
    };
  });
  return {
    shape: { degree: 2 },
    rows: children.length,
    *units(random, count) {
      // A sample of another size than the table's draws its rows with replacement.
      for (let row = 0; ; row++) {
        const child = children[count === children.length ? row : random.below(children.length)];
        if (!child) return;
        const dose = logistic(-child.doseIndex - random.normal());
        const outcome = curve(dose) * child.sensitivity + random.normal();
        yield { covariates: child.covariates, treatment: dose, outcome };
      }
    },
    law: (dose) =>
      normalMixture(
        children.map(({ sensitivity }) => ({ weight: 1, mean: curve(dose) * sensitivity, sd: 1 })),
      ),
  };
}

export const ihdpDose: Design = {
  name: "ihdp-dose",
  title: "The paper's dose design",
  description:
    "Simulated doses and outcomes on the real covariates of the Infant Health and Development Program. Overlap is poor.",
  treatmentType: "continuous",
  needsCovariates: true,
  model: (_, covariates) => createModel(scaledRows(covariates)),
};
