import { estimate } from "bnnw";
import { simulate } from "bnnw/simulate";
import { expect, test } from "vitest";

const { data } = simulate("competing-risks", { rows: 200 });
const roles = { treatment: "treatment", outcome: "outcome", covariates: [] };
const quick = { ...roles, method: "unadjusted", bootstrap: 0, workers: 0 };
const counted = (status) => data.status.filter((one) => one === status).length;

/** `written` has the words for censored, the event and the competing event. */
const run = (name, written, more = {}) =>
  estimate(
    { ...data, [name]: Array.from(data.status, (status) => written[status]) },
    { ...quick, status: name, ...more },
  );

test.each([
  ["death", [0, 1, 0], {}],
  ["status", [1, 2, 1], {}],
  ["status", [2, 1, 2], { event: 1 }],
  ["died", [false, true, false], {}],
  ["died", ["No", "Yes", "No"], {}],
  ["vital", ["Alive", "Dead", "Alive"], {}],
  ["vital", ["0:LIVING", "1:DECEASED", "0:LIVING"], {}],
  ["vital", ["alive", "dead", "lost to follow-up"], {}],
  ["state", ["event-free", "event", "event-free"], {}],
  ["censored", [1, 0, 1], {}],
  ["CNSR", [1, 0, 1], {}],
  ["isAlive", [true, false, true], {}],
  ["not_censored", [0, 1, 0], {}],
  ["cens", [0, 1, 0], { event: 1 }],
  ["cens", [1, 0, 1], { censored: "1" }],
  ["state", ["a", "b", "c"], { censored: ["a", "c"] }],
])("the status %s written as %j is understood %j", async (name, written, more) => {
  const { settings, followUp } = await run(name, written, more);
  expect(settings).toMatchObject({ status: name, event: written[1], competing: [] });
  expect(followUp![0].events + followUp![1].events).toBe(counted(1));
  expect(followUp![0].censored + followUp![1].censored).toBe(200 - counted(1));
});

test("a convention that picks the event says so, and offers the others", async () => {
  const { warnings, settings } = await run("cause", [0, 1, 2]);
  expect(settings).toMatchObject({ event: 1, censored: 0, competing: [2] });
  expect(warnings).toMatchObject([{ code: "outcome-event" }]);
  const other = await run("cause", [0, 1, 2], warnings[0].remedies![0].set);
  expect(other.followUp![0].events + other.followUp![1].events).toBe(counted(2));
});

test.each([
  ["cens", [0, 1, 0], {}, /Which of them means that no event was seen.*"censored"/],
  ["censored", [1, 2, 1], {}, /Which of them means/],
  ["state", ["a", "b", "a"], {}, /Which of them means/],
  ["state", ["relapse", "death", "death"], { event: "relapse" }, /Which of them means/],
  ["state", ["alive", "relapse", "death"], {}, /Which is the event.*"event"/],
  ["state", [0, 0, 0], {}, /leaves no value for the event/],
  ["state", [0, 1, 0], { event: 1, censored: 1 }, /leaves no value for the event/],
  ["state", [0, 1, 0], { event: 3 }, /"event" is 3, but "state" has 0, 1/],
  ["state", [0, 1, 0], { horizons: [90] }, /no row at level "0" was followed past.*such as \d/],
  ["state", [0, 1, 0], { horizons: [0] }, /times above 0/],
  ["state", [0, 1, 0], { horizons: [1e-5] }, /No row has the event before.*later time/],
  ["state", [0, 1, 0], { thresholds: [5] }, /"thresholds" cannot be used.*"horizons"/],
  ["state", [0, 1, 0], { expectiles: [0.5] }, /"expectiles" cannot be used/],
  ["state", [0, 1, 0], { oddsBounds: [2] }, /"oddsBounds" cannot be used/],
  ["state", [0, 1, 0], { outcome: ["outcome", "x1"] }, /Several outcomes cannot be used/],
  ["state", [0, 1, 0], { quantiles: [50] }, /above 0 and below 1/],
  ["state", [0, 1, 0], { method: "aipw", covariates: ["x1"] }, /"aipw" does not apply/],
  ["state", [0, 1, 0], { status: "x1" }, /has 200 values.*The time goes in the outcome/],
  ["state", [0, 1, 0], { outcome: "x1" }, /"x1" has -[\d.]+ in row \d.*cannot be negative/],
  [
    "state",
    [0, 1, 0],
    { status: undefined, event: "state" },
    /name "state" with the option "status"/,
  ],
  ["state", [0, 1, 0], { status: undefined, censored: 0 }, /option "status"/],
  ["state", [0, 1, 0], { status: undefined, horizons: [5] }, /"horizons" is for times to an event/],
])("the status %s written as %j is refused %j", async (name, written, more, message) => {
  await expect(run(name, written, more)).rejects.toThrow(message);
});

test("the default horizon is round and well followed, or the day on which all follow-up ends", async () => {
  const { settings, survival } = await run("state", [0, 1, 1]);
  const [horizon] = settings.horizons!;
  expect([10, 15, 20, 25, 30]).toContain(horizon);
  for (const { atRisk } of survival!.filter(({ time }) => time === horizon))
    expect(atRisk).toBeGreaterThanOrEqual(14);
  const week = {
    ...data,
    outcome: data.outcome.map((time) => Math.min(time, 7)),
    status: data.outcome.map((time) => Number(time < 7)),
  };
  expect((await estimate(week, { ...quick, status: "status" })).settings.horizons).toEqual([7]);
});

test("an arm without events is named, and its band allows for some", async () => {
  const status = data.status.map((own, row) => Number(own > 0 && data.treatment[row] === 0));
  const asked = { ...quick, status: "status", method: "bnnw", covariates: ["x1"], bootstrap: 99 };
  const { warnings, survival, ratios } = await estimate({ ...data, status }, asked);
  expect(warnings.find(({ code }) => code === "few-events")!.message).toMatch(
    /level "1" have no events.*later horizon/,
  );
  expect(survival!.at(-1)!.estimate).toBe(1);
  expect(survival!.at(-1)!.bandLower).toBeLessThan(0.97);
  expect(ratios!.at(-1)).toMatchObject({ measure: "rate-ratio", estimate: 0, upper: null });
});

test("a covariate that gives the status away is named", async () => {
  const cause = Array.from(data.status, (status, row) => (status ? `cause ${row % 2}` : null));
  const asked = {
    ...quick,
    status: "status",
    event: 1,
    method: "bnnw",
    covariates: ["x1", "cause"],
  };
  const { warnings } = await estimate({ ...data, cause }, asked);
  expect(warnings).toContainEqual(
    expect.objectContaining({ code: "outcome-leak", columns: ["cause"] }),
  );
});

test("the guards look at the times as they were given", async () => {
  const outcome = data.outcome.map((time, row) => (row % 25 === 0 ? 9999 : time));
  const { warnings } = await estimate(
    { ...data, outcome },
    { ...quick, status: "status", event: 1 },
  );
  expect(warnings.find(({ code }) => code === "outlier")!.message).toContain("9999 (8 times)");
});
