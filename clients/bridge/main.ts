// What the Python and R clients run. Standard input holds one line of JSON, the request, and then
// each column as little-endian doubles. Standard output gets a line of JSON for each event.
import { buffer } from "node:stream/consumers";
import { configure } from "bnnw";
import { compileForOneRun } from "../../web/cli/tiering.js";
import { serve } from "./serve.js";

// The client has gone, and nobody is left to want the answer.
process.stdout.on("error", () => process.exit(1));

const wasmUrl = new URL("bnnw.wasm", import.meta.url);
configure({ wasmUrl });
compileForOneRun(wasmUrl);

await serve(await buffer(process.stdin), (event) => {
  process.stdout.write(`${JSON.stringify(event)}\n`);
});
