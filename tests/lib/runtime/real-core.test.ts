import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import { expect, test } from "vitest";
import { prepare } from "../../../web/lib/prepare/prepare.js";
import { Host } from "../../../web/lib/runtime/host.js";
import { compileModule } from "../../../web/lib/runtime/module.js";

const studies = (["adjustable", "confounded-levels", "curved-dose"] as const).map((design) => {
  const { data, options } = simulate(design, { rows: 400 });
  return (control = {}) =>
    estimate(data, { ...options, quantiles: [0.5], bootstrap: 200, ...control });
});

test("calls that overlap, or share workers with cancelled ones, give what they give alone", async () => {
  const alone = [];
  for (const study of studies) alone.push(await study({ workers: 0 }));

  const cancelled = studies.map((study, place) => {
    const stop = new AbortController();
    const onProgress = ({ fraction }) => fraction > 0.25 * place && stop.abort("enough");
    return study({ signal: stop.signal, onProgress }).catch((reason) => reason);
  });
  const together = studies.map((study, place) => study({ workers: place + 1 }));
  expect(await Promise.all(cancelled)).toEqual(["enough", "enough", "enough"]);
  expect(await Promise.all(together)).toEqual(alone);
});

test("progress passes through the stages in order", async () => {
  const seen = [];
  await studies[2]({ onProgress: (progress) => seen.push(progress) });
  const stages = seen.map(({ stage }) => stage).filter((stage, i, all) => stage !== all[i - 1]);
  expect(stages).toEqual(["preparing", "learning", "bootstrap", "summary"]);
  const fractions = seen.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions[0], fractions.at(-1)]).toEqual([0, 1]);
});

test("neither finished nor refused analyses leave anything in the module's memory", async () => {
  const host = await Host.create(await compileModule());
  const simulation = simulate("confounded-binary", { rows: 20_000 });
  const { sample } = prepare(simulation.data, simulation.options);
  const heaps = Array.from({ length: 24 }, (_, call) => {
    const refused = call % 2 === 1;
    const options = { method: "unadjusted", bootstrap: 0, repeats: refused ? 2 : 1 } as const;
    const { outcome, heapBytes } = host.perform({ kind: "load", call, sample, options });
    expect("error" in outcome).toBe(refused);
    for (const task of outcome.value?.keys() ?? []) {
      const kind = task === outcome.value.length - 1 ? "summarise" : "run";
      expect(host.perform({ kind, call, task, inputs: [] }).outcome).toHaveProperty("value");
    }
    host.release(call);
    return heapBytes;
  });
  expect(heaps[3]).toBeGreaterThan(0);
  expect(heaps.at(-1)).toBe(heaps[3]);
});
