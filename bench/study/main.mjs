import { basename, join } from "node:path";
import { main } from "../../scripts/lib/process.mjs";
import { chooseByName } from "../lib/command.mjs";
import { hasDataFile } from "../lib/datasets.mjs";
import { snapshotPackage } from "../lib/package.mjs";
import { root } from "../lib/paths.mjs";
import { renderSection, writeMarkdown } from "../lib/report.mjs";
import { SampleCache } from "./cache.mjs";
import { Context } from "./context.mjs";
import { SamplePool } from "./pool.mjs";
import { Progress } from "./progress.mjs";
import { readCommandLine, usage } from "./settings.mjs";
import { studies } from "./studies/index.mjs";
import { healthBlocks } from "./tables.mjs";
import { verdictBlocks } from "./verdicts.mjs";

const legend =
  "Monte Carlo errors are in parentheses. With several levels or doses, each figure is an average over them, the bias in absolute value. A band must cover all of them at once. For a discrete treatment one band spans all quantile levels, and stands in the row of the first.";

/**
 * @param {import("./context.mjs").Study} study
 * @param {Context} context
 * @returns {Promise<Required<import("../lib/report.mjs").Findings>>}
 */
async function runStudy(study, context) {
  const missing = study.files?.filter((file) => !hasDataFile(file)) ?? [];
  if (missing.length > 0) {
    const reason = `SKIPPED: needs ${missing.join(", ")}. Set BNNW_DATA to the folder of real data sets.`;
    return { blocks: [reason], targets: [] };
  }
  const { blocks, targets = [] } = await study.run(context);
  for (const { label, method, samples } of context.runs) {
    const refused = samples.filter(({ refusal }) => refusal).length;
    if (method !== "bnnw" || refused === 0) continue;
    targets.push({
      what: `${label}: refused samples`,
      measured: `${refused} of ${samples.length}`,
      reach: "none",
      met: false,
    });
  }
  return { blocks: [...blocks, ...healthBlocks(context.runs)], targets };
}

await main(async () => {
  const command = readCommandLine();
  if (command.help) {
    const list = studies.map(
      ({ name, title, onRequest }) =>
        `  ${name.padEnd(26)}${title}${onRequest ? " (on request)" : ""}`,
    );
    console.log(`${usage}\n\n${list.join("\n")}`);
    return;
  }
  const chosen =
    command.names.length > 0
      ? chooseByName(studies, command.names)
      : studies.filter((study) => !study.onRequest);
  const packageFolder = snapshotPackage(command.built);
  const settings = { ...command.settings, packageFolder };
  const pool = new SamplePool(packageFolder, command.threads);
  const progress = new Progress();
  const cacheFolder = join(root, "build/study", basename(packageFolder));
  const cache = new SampleCache(cacheFolder, (arm, seed) => progress.track(pool.run(arm, seed)));

  // All studies queue their samples at once, so that no core waits for a study's last sample.
  const finished = chosen.map(async (study) => {
    const findings = await runStudy(study, new Context(settings, cache));
    progress.clear();
    if (!command.brief) console.log(renderSection(study.title, findings.blocks, "text"));
    return { name: study.name, title: study.title, ...findings };
  });
  const sections = await Promise.all(finished).finally(() => pool.close());

  const flags =
    command.changed.length > 0 ? `Run with ${command.changed.join(" ")}.` : "Default settings.";
  const verdicts = [
    `${flags} Simulated samples start at seed ${settings.firstSeed}.`,
    ...verdictBlocks(sections),
  ];
  console.log(renderSection("Figures to reach", verdicts, "text"));
  const markdown = [{ title: "Figures to reach", blocks: [legend, ...verdicts] }, ...sections];
  writeMarkdown(command.markdown, markdown);
  console.error(`${progress.summary}. Markdown: ${command.markdown}`);
});
