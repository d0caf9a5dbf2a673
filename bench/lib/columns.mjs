import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/**
 * @param {import("bnnw").Table} table
 * @param {string} name
 * @returns {Float64Array} Text as the position of its level.
 */
function asNumbers(table, name) {
  const column = table.columns.find((candidate) => candidate.name === name);
  if (!column) throw new Error(`The table has no column "${name}".`);
  if (column.values instanceof Float64Array) return column.values;
  const cells = /** @type {(string | boolean | null)[]} */ (column.values);
  const levels = [...new Set(cells)].filter((cell) => cell !== null).sort();
  return Float64Array.from(cells, (cell) => (cell === null ? Number.NaN : levels.indexOf(cell)));
}

/**
 * The treatment, the outcome and the covariates, in the rows that have an outcome.
 * @param {import("bnnw").Table} table
 * @param {{ treatment: string, outcome: string, covariates: readonly string[] }} roles
 */
export function columnsOf(table, { treatment, outcome, covariates }) {
  const columns = [treatment, outcome, ...covariates].map((name) => asNumbers(table, name));
  return columns.map((column) => column.filter((_, row) => !Number.isNaN(columns[1][row])));
}

/**
 * Lends `use` a file that C++, Python and JavaScript all read without a parser: as doubles, the
 * numbers of rows and covariates, then the treatment, the outcome and each covariate.
 * @template Value
 * @param {readonly Float64Array[]} columns
 * @param {(file: string) => Promise<Value>} use
 */
export async function withColumnsFile(columns, use) {
  const folder = mkdtempSync(join(tmpdir(), "bnnw-"));
  try {
    const file = join(folder, "columns.bin");
    const descriptor = openSync(file, "w");
    for (const column of [Float64Array.of(columns[0].length, columns.length - 2), ...columns]) {
      writeFileSync(descriptor, column);
    }
    closeSync(descriptor);
    return await use(file);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
