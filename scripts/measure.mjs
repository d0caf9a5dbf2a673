// Builds, then runs bench/study or bench/speed with the remaining arguments.
import { buildPackage } from "./lib/build.mjs";
import { inRoot } from "./lib/paths.mjs";
import { main, run } from "./lib/process.mjs";
import { requirements, setUp } from "./lib/setup.mjs";

await main(async () => {
  const [kind, ...args] = process.argv.slice(2);
  const { wasm, native, chromium, python } = requirements;
  await setUp(wasm, ...(kind === "speed" ? [native, chromium, python] : []));
  await buildPackage();
  await run(process.execPath, [inRoot("bench", kind, "main.mjs"), ...args]);
});
