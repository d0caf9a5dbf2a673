import { expect, test } from "vitest";
import { ownExperiment } from "../../../web/app/embed/own-experiment.js";

const slider = { label: "Gain", min: 0, max: 2, step: 0.5, initial: 1 };
const gains = { none: 0, low: 1, high: 3 };
const lesson = {
  name: "levels",
  title: "Levels",
  sliders: { gain: slider },
  draw: ({ gain }, random) =>
    Array.from({ length: 600 }, () => {
      const x = random.normal();
      const arm = random.bernoulli(x > 0 ? 0.2 : 0.6)
        ? "none"
        : random.bernoulli(0.5)
          ? "low"
          : "high";
      return { x, arm, y: gain * gains[arm] + 2 * x + random.normal() };
    }),
  truth: ({ gain }, { treatment, reference }) => gain * (gains[treatment] - gains[reference]),
  options: () => ({ treatment: "arm", outcome: "y", covariates: ["x"], folds: 2, bootstrap: 99 }),
};

async function findingsOf(definition, seed) {
  const found = [];
  const job = { options: { workers: 0 }, show: (findings) => found.push(findings) };
  await ownExperiment(definition).run({ gain: 2, seed }, job);
  return found[0];
}

test("each level is set beside its own truth, and the seed picks the sample", async () => {
  const [first, again, other] = await Promise.all(
    [1, 1, 2].map((seed) => findingsOf(lesson, seed)),
  );
  expect(first.all.map(({ truth }) => truth)).toEqual([2, 6]);
  for (const { effect, unadjusted, truth } of first.all) {
    expect(Math.abs(effect.estimate - truth)).toBeLessThan(3 * effect.stdError);
    expect(unadjusted.treatment).toBe(effect.treatment);
    expect(unadjusted.estimate - truth).toBeGreaterThan(0.7);
  }
  expect(again).toEqual(first);
  expect(other.effect).not.toEqual(first.effect);
  const { judge } = ownExperiment(lesson);
  expect(judge({ ...first, truth: first.effect.estimate }).text).toContain("interval holds it");
  expect(judge({ ...first, truth: 0 }).text).toContain("interval misses it");
});

test.each([
  [{ truth: undefined }, /needs "truth"/],
  [{ truth: 1 }, /"truth" must be a function/],
  [{ slider: {} }, /Did you mean "sliders"/],
  [{ sliders: { gain: { ...slider, max: undefined } } }, /"gain" needs "max"/],
  [{ sliders: { gain: { ...slider, initial: 0.7 } } }, /pass through "initial"/],
  [{ sliders: { seed: slider } }, /another name/],
  [{ sliders: { title: slider } }, /another name/],
])("a mistake in a lesson is named: %o", (change, message) => {
  expect(() => ownExperiment({ ...lesson, ...change })).toThrow(message);
});

test("a truth that is no number is refused", () =>
  expect(findingsOf({ ...lesson, truth: () => undefined }, 1)).rejects.toThrow(
    /must give a number/,
  ));
