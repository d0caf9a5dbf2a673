// Builds and serves the page. Flags, such as --port, go to `vite preview`.
import { buildPackage, buildSite } from "./lib/build.mjs";
import { siteConfig } from "./lib/paths.mjs";
import { main, run, tool } from "./lib/process.mjs";
import { requirements, setUp } from "./lib/setup.mjs";

await main(async () => {
  await setUp(requirements.wasm);
  console.log("Building. The first time takes a few minutes.");
  await buildPackage();
  await buildSite({ quiet: true });
  await run(tool("vite"), ["preview", "--config", siteConfig, ...process.argv.slice(2)]);
});
