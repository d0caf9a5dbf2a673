import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable } from "node:stream";
import { afterAll, expect, test } from "vitest";
import { run } from "../../../web/cli/run.js";
import { main } from "../../release/fixtures/9143889/program.js";
import { commands, fixture, study } from "../../release/index.js";
import { document } from "../plot/reading.js";

const folder = mkdtempSync(join(tmpdir(), "bnnw-released-"));
afterAll(() => rmSync(folder, { recursive: true }));

test("a released TypeScript program runs to its end", async () => {
  await expect(main(study, document)).resolves.toBeUndefined();
});

const placed = (word: string) =>
  word === "study.csv"
    ? fixture("9143889/study.csv")
    : word.replace(/^paper\./, join(folder, "$&"));

test.each(commands)("released command line %# asks what it asked", async (command) => {
  const { line, status, ...result } = command;
  const words = line.split(" ").map(placed);
  const printed = { out: "", err: "" };
  const ended = await run([...words, "--json"], {
    stdin: Readable.from([Buffer.from(study)]),
    stdout: { write: (text) => (printed.out += text) },
    stderr: { write: (text) => (printed.err += text), isTTY: false },
  });
  expect(ended, printed.err).toBe(status);
  expect(JSON.parse(printed.out || "{}")).toMatchObject(result);
  if (words.includes("--report")) {
    expect(readFileSync(words.at(-1), "utf8")).toContain(result.settings.outcome);
  }
});
