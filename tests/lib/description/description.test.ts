import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import * as v from "valibot";
import { expect, test } from "vitest";
import { commandFor } from "../../../web/app/analyse/export/code.js";
import { version1 } from "../../../web/app/analyse/saved/version-1.js";
import { estimateOptions, parseArguments, readOptions } from "../../../web/cli/arguments.js";
import { ESTIMANDS } from "../../../web/lib/description/estimands.js";
import { OPTIONS } from "../../../web/lib/description/options.js";

const { data, options } = simulate("confounded-binary", { rows: 300 });

test("the defaults that the help and the page show are those that are used", async () => {
  const { settings } = await estimate(data, options);
  // A result records the degree that was chosen, not the rule that chose it.
  const shown = Object.entries(OPTIONS).filter(
    ([name, option]) => "default" in option && name !== "degree",
  );
  expect(shown.length).toBeGreaterThan(5);
  expect(settings).toMatchObject(Object.fromEntries(shown.map(([name, o]) => [name, o.default])));
});

test.each(Object.entries(ESTIMANDS))(
  "the core gives the %s for its option",
  async (name, entry) => {
    const asked = { ...options, bootstrap: 0, [entry.option]: [0.4] };
    const { effects, settings } = await estimate(data, asked);
    expect(effects.map(({ estimand, at }) => [estimand, at])).toEqual([
      ["mean", null],
      [name, 0.4],
    ]);
    expect(settings[entry.option]).toEqual([0.4]);
  },
);

test("the exported command gives back the options that it was written from", () => {
  const asked = {
    treatment: "t",
    outcome: "y",
    covariates: ["a,b", "c"],
    reference: "-1",
    thresholds: [-2, 1e-7],
    degree: "bic",
    method: "p-bnnw",
    seed: -3,
    tuning: { network: { hidden: [4, 4] } },
  };
  const reading = { header: [1, 2], delimiter: "\t", types: { a: "text" }, caseSensitive: true };
  const source = { kind: "file", name: "f.csv", readOptions: reading };
  const words = commandFor({ source, options: asked }).replace(/['\\]/g, "").trim().split(/\s+/);
  const { given } = parseArguments(words.slice(1));
  expect(estimateOptions(given, ["a,b", "c"])).toEqual(asked);
  expect(readOptions(given)).toEqual(reading);
});

test("later names widen what a saved analysis may hold, and never narrow it", () => {
  const later = { folds: v.never(), trim: v.optional(v.number()) };
  const schema = version1({ methods: ["tmle"], populations: [], options: later });
  const saved = { treatment: "t", outcome: "y", covariates: [], folds: 3 };
  const opens = (more: object) => v.is(schema.entries.options, { ...saved, ...more });
  expect([{ method: "goe" }, { method: "tmle" }, { trim: 1 }].map(opens)).not.toContain(false);
  expect([{ method: "other" }, { other: 1 }].map(opens)).not.toContain(true);
});
