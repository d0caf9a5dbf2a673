import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { dataFolder } from "./paths.mjs";
import { mean, standardDeviation } from "./statistics.mjs";

/** @typedef {Record<string, number[]>} Columns */
/**
 * @typedef {object} Dataset
 * @property {string} file
 * @property {import("bnnw").EstimateOptions & { outcome: string, covariates: string[] }} roles
 * @property {(columns: Columns) => import("bnnw").Data} [derive]
 */

const words = (/** @type {string} */ text) => text.split(" ");
const nhefsCovariates = words(
  "sex race age education smokeintensity smokeyrs exercise active wt71",
);
const birthCovariates = words("mmarried mage medu fbaby prenatal1");
const years = (/** @type {string} */ prefix, /** @type {number} */ first) =>
  Array.from({ length: 6 }, (_, year) => `${prefix}.${first + year}`);

/** @satisfies {Record<string, Dataset>} */
const definitions = {
  pension: {
    file: "401k.csv",
    roles: {
      treatment: "e401",
      outcome: "net_tfa",
      covariates: words("age inc educ fsize marr twoearn db pira hown"),
    },
  },
  preterm: {
    file: "msf.csv",
    roles: {
      treatment: "age",
      outcome: "v120_PreTerm",
      covariates: words(
        "v002_weight_before_preg v004_Height_cm v005_BMI v007_PCOS v010_Fertility_Treatment v011_Sibling v013_Education v014_Miscarrage_History v110_Family_Income",
      ),
      link: "probit",
    },
    derive(columns) {
      const ages = columns.v001_Age_Of_Mother;
      const [centre, scale] = [mean(ages), standardDeviation(ages)];
      return { ...columns, age: ages.map((age) => (age - centre) / scale) };
    },
  },
  quitting: {
    file: "nhefs.csv",
    roles: { treatment: "qsmk", outcome: "wt82_71", covariates: nhefsCovariates },
  },
  cigarettes: {
    file: "nhefs.csv",
    roles: { treatment: "smkintensity82_71", outcome: "wt82_71", covariates: nhefsCovariates },
    derive: (columns) =>
      Object.fromEntries(
        Object.entries(columns).map(([name, values]) => [
          name,
          values.filter((_, row) => columns.smokeintensity[row] <= 25),
        ]),
      ),
  },
  smoking: {
    file: "cattaneo2.dta",
    roles: {
      treatment: "mbsmoke",
      outcome: "bweight",
      covariates: birthCovariates,
      reference: "nonsmoker",
    },
  },
  smokingLevels: {
    file: "cattaneo2.dta",
    roles: {
      treatment: "msmoke",
      outcome: "bweight",
      covariates: birthCovariates,
      reference: "0 daily",
    },
  },
  lottery: {
    file: "lottery.csv",
    roles: {
      treatment: "yearlpr",
      outcome: "earnings",
      covariates: [...words("male workthen tixbot yearw agew educ"), ...years("xearn", 1)],
    },
    derive: (columns) => ({
      ...columns,
      earnings: columns.yearlpr.map((_, row) =>
        mean(years("yearn", 2).map((name) => columns[name][row])),
      ),
    }),
  },
  training: {
    file: "lalonde_psid.csv",
    roles: {
      treatment: "treat",
      outcome: "re78",
      covariates: words("age education black hispanic married nodegree re74 re75"),
    },
  },
  expenditure: {
    file: "nmes.csv",
    roles: {
      treatment: "packyears",
      outcome: "TOTALEXP",
      covariates: words("AGESMOKE LASTAGE MALE RACE3 beltuse educate marital SREGION POVSTALB"),
      weights: "HSQACCWT",
    },
    derive: (columns) => ({
      ...columns,
      ...Object.fromEntries(
        words("RACE3 marital SREGION").map((name) => [
          name,
          columns[name].map((code) => `code ${code}`),
        ]),
      ),
    }),
  },
};

/** @typedef {keyof typeof definitions} DatasetName */
/** @type {Record<DatasetName, Dataset>} */
export const datasets = definitions;

export const ihdpFile = "ihdp_covariates.csv";
export const acicFiles = {
  covariates: "acic2016/covariates.csv",
  outcomes: "acic2016/outcomes.csv",
  truths: "acic2016/truths.csv",
};

/** @param {string} file */
export function hasDataFile(file) {
  return existsSync(join(dataFolder, file));
}

/**
 * @param {import("./package.mjs").Package} bnnw
 * @param {string} file
 */
export function readDataFile(bnnw, file) {
  return bnnw.readTable(readFileSync(join(dataFolder, file)));
}

/**
 * @param {import("bnnw").Table} table
 * @returns {Columns}
 */
export function numericColumns(table) {
  return Object.fromEntries(
    table.columns.flatMap((column) =>
      column.type === "number" ? [[column.name, [...column.values]]] : [],
    ),
  );
}

/**
 * @param {import("./package.mjs").Package} bnnw
 * @param {DatasetName} name
 */
export async function loadDataset(bnnw, name) {
  const { file, roles, derive } = datasets[name];
  const table = await readDataFile(bnnw, file);
  return { data: derive ? derive(numericColumns(table)) : table, options: roles };
}

/** @type {Promise<import("bnnw").Table[]> | undefined} Read once for all 77 settings. */
let acicTables;

/**
 * One setting of the 2016 Atlantic Causal Inference Conference's competition.
 * @param {import("./package.mjs").Package} bnnw
 * @param {number} setting From 1.
 */
export async function loadAcic(bnnw, setting) {
  acicTables ??= Promise.all(Object.values(acicFiles).map((file) => readDataFile(bnnw, file)));
  const [covariates, outcomes, truths] = await acicTables;
  const [treatment, outcome] = [`z${setting}`, `y${setting}`];
  const own = outcomes.columns.filter(({ name }) => name === treatment || name === outcome);
  const names = covariates.columns.map(({ name }) => name);
  /** @type {import("bnnw").EstimateOptions} */
  const options = { treatment, outcome, covariates: names, population: "treated" };
  const data = { ...covariates, columns: [...own, ...covariates.columns] };
  return { data, options, effect: numericColumns(truths).truth[setting - 1] };
}
