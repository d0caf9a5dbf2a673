import { designs, simulate } from "bnnw/simulate";
import fc from "fast-check";
import { expect, test } from "vitest";

const selfContained = designs.filter((design) => !design.needsCovariates).map(({ name }) => name);

test("a seed fixes the rows, a longer sample extends them, and another seed changes them", () => {
  const arbitraries = [
    fc.constantFrom(...selfContained),
    fc.integer({ min: 1, max: 40 }),
    fc.maxSafeNat().filter((seed) => seed > 0),
  ];
  fc.assert(
    fc.property(...arbitraries, (name, rows, seed) => {
      const { data, options } = simulate(name, { rows, seed });
      const longer = simulate(name, { rows: rows + 7, seed }).data;
      const roles = [
        options.treatment,
        options.outcome,
        options.status,
        options.weights,
        options.cluster,
        options.unit,
        options.time,
      ];
      expect(Object.keys(data)).toEqual([...roles.filter(Boolean), ...options.covariates]);
      for (const [column, values] of Object.entries(data)) {
        expect(
          values.every(column === "site" ? (site) => /^site \d+$/.test(site) : Number.isFinite),
        ).toBe(true);
        expect(longer[column].slice(0, rows)).toEqual(values);
      }
      expect(simulate(name, { rows, seed: seed - 1 }).data.x1).not.toEqual(data.x1);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test("the first values of neighbouring seeds are independent standard normals", () => {
  const count = 4000;
  const first = Array.from(
    { length: count + 1 },
    (_, seed) => simulate("adjustable", { rows: 1, seed }).data.x1[0],
  );
  const mean = (term) => first.slice(1).reduce((sum, x, i) => sum + term(x, first[i]), 0) / count;
  expect(Math.abs(mean((x) => x))).toBeLessThan(0.06);
  expect(Math.abs(mean((x) => x * x) - 1)).toBeLessThan(0.09);
  expect(Math.abs(mean((x, previous) => x * previous))).toBeLessThan(0.06);
});

test("overlap is the share of rows that can go untreated", () => {
  const { data } = simulate("adjustable", { rows: 5000, parameters: { overlap: 0.5 } });
  const highestUntreated = Math.max(...data.x1.filter((_, i) => data.treatment[i] === 0));
  expect(highestUntreated).toBeLessThanOrEqual(0);
  expect(highestUntreated).toBeGreaterThan(-0.05);
});

const truthOf = (name) => simulate(name, { rows: 1 }).truth;

test.each([
  [() => simulate("nonesuch"), "invalid-option", /confounded-binary/],
  [() => simulate("survey", 500), "invalid-option", /rows: 500/],
  [() => simulate("survey", { size: 5 }), "unknown-option", /"size".*rows/],
  [() => simulate("survey", { rows: 0 }), "invalid-option", /"rows" is 0/],
  [() => simulate("survey", { rows: 2e6 }), "invalid-option", /1000000/],
  [() => simulate("survey", { seed: 1.5 }), "invalid-option", /whole/],
  [() => simulate("survey", { parameters: { hidden: 1 } }), "unknown-option", /has none/],
  [() => simulate("survey", { covariates: {} }), "invalid-option", /its own covariates/],
  [() => simulate("adjustable", { parameters: { overlap: 2 } }), "invalid-option", /0.2 to 1/],
  [() => simulate("many-weak", { parameters: { confounders: 2.5 } }), "invalid-option", /whole/],
  [() => truthOf("log-dose").response({ treatment: 0 }), "invalid-option", /above 0/],
  [() => simulate("ihdp-dose"), "invalid-option", /25 columns/],
  [() => truthOf("survey").response({ treatment: 2 }), "invalid-option", /levels 0, 1/],
  [
    () => truthOf("survey").response({ estimand: "quantile", at: 1, treatment: 1 }),
    "invalid-option",
    /between 0 and 1/,
  ],
  [
    () => truthOf("curved-dose").response({ treatment: 1 }, { population: "treated" }),
    "invalid-option",
    /discrete/,
  ],
  [
    () => truthOf("confounded-levels").response({ treatment: 1 }, { population: "treated" }),
    "invalid-option",
    /treated/,
  ],
])("a bad request is refused by name (%#)", (call, code, message) => {
  expect(call).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
});
