import { parentPort, workerData } from "node:worker_threads";
import { importPackage } from "../lib/package.mjs";
import { runSample } from "./sample.mjs";

const bnnw = await importPackage(workerData);

// An error is left uncaught, which ends the thread and tells the pool.
parentPort?.on("message", async ({ arm, seed }) => {
  parentPort?.postMessage(await runSample(bnnw, arm, seed));
});
