import { buildClients, buildPackage, buildSite } from "./lib/build.mjs";
import { main } from "./lib/process.mjs";
import { requirements, setUp } from "./lib/setup.mjs";

await main(async () => {
  await setUp(requirements.wasm);
  await buildPackage({ release: true });
  await buildSite();
  await buildClients();
  console.log(
    "\nThe package is in dist/, the page in build/site/, and Python's and R's in clients/.",
  );
});
