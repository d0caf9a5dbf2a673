import { render } from "preact";
import { OfflineStatus } from "./offline/status.js";
import { Shell } from "./shell.js";

const startWorker = (): Worker =>
  new Worker(new URL("./analyse/worker/main.ts", import.meta.url), { type: "module" });

const root = document.getElementById("app");
const page = <Shell startWorker={startWorker} noticesUrl="./notices.txt" Offline={OfflineStatus} />;
if (root) render(page, root);
