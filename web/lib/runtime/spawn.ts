import { builtin, isNode, nodeUrl } from "./platform.js";
import type { FromWorker, ToWorker } from "./protocol.js";

export type WorkerScript = { source: string } | { location: string | URL };

export interface WorkerEvents {
  onMessage(message: FromWorker): void;
  onError(cause: unknown): void;
}

/** What web workers and Node's workers have in common. */
export interface WorkerHandle {
  post(message: ToWorker, transfer?: ArrayBuffer[]): void;
  keepAlive(wanted: boolean): void;
  terminate(): void;
}

async function spawnInNode(script: WorkerScript, events: WorkerEvents): Promise<WorkerHandle> {
  const { Worker } = await builtin("node:worker_threads");
  const worker =
    "source" in script
      ? new Worker(script.source, { eval: true })
      : new Worker(await nodeUrl(script.location));
  worker.on("message", events.onMessage);
  worker.on("messageerror", events.onError);
  worker.on("error", events.onError);
  worker.on("exit", (status) => events.onError(`a worker exited with status ${status}`));
  return {
    post: (message, transfer) => worker.postMessage(message, transfer),
    keepAlive: (wanted) => (wanted ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

const blobUrls = new Map<string, string>();

/** A blob has the page's own origin, so its worker starts wherever the package came from. */
function blobUrl(source: string): string {
  const url =
    blobUrls.get(source) ?? URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  blobUrls.set(source, url);
  return url;
}

function webUrl(script: WorkerScript): string | URL {
  if ("source" in script) return blobUrl(script.source);
  const url = new URL(script.location, globalThis.document?.baseURI ?? location.href);
  return url.origin === location.origin
    ? url
    : blobUrl(`importScripts(${JSON.stringify(url.href)});`);
}

function spawnOnWeb(script: WorkerScript, events: WorkerEvents): WorkerHandle {
  const worker = new Worker(webUrl(script), { name: "bnnw" });
  worker.onmessage = (event) => events.onMessage(event.data);
  worker.onmessageerror = () => events.onError("a message from a worker was lost");
  worker.onerror = (event) => {
    event.preventDefault();
    events.onError(event.message || "the worker's script was blocked or not found");
  };
  return {
    post: (message, transfer = []) => worker.postMessage(message, transfer),
    keepAlive: () => {},
    terminate: () => worker.terminate(),
  };
}

export async function spawn(script: WorkerScript, events: WorkerEvents): Promise<WorkerHandle> {
  return isNode ? spawnInNode(script, events) : spawnOnWeb(script, events);
}
