import { cppFiles } from "./lib/cpp-files.mjs";
import { main, run, tool } from "./lib/process.mjs";
import { requirements, setUp } from "./lib/setup.mjs";

await main(async () => {
  await setUp(requirements.format);
  await run("clang-format", ["-i", ...cppFiles()]);
  await run(tool("biome"), ["check", "--write"]);
});
