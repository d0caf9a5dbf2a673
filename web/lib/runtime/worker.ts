// The script that each worker runs, in a browser or in Node.
import { version } from "../version.js";
import { reasonOf } from "./failure.js";
import { Host } from "./host.js";
import { builtin, isNode } from "./platform.js";
import type { FromWorker, Step, ToWorker } from "./protocol.js";
import { sampleBuffers } from "./sample-buffers.js";

/**
 * Frees what the core has copied. A worker allocates too little in JavaScript for the collector to
 * come soon, but buffers sent to a closed port are dropped at once.
 */
function discardInputs(step: Step): void {
  const buffers =
    step.kind === "load"
      ? sampleBuffers(step.sample)
      : step.inputs.map(([, output]) => output.buffer as ArrayBuffer);
  const large = buffers.filter((buffer) => buffer.byteLength > 2 ** 20);
  if (large.length === 0) return;
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(null, large);
}

function serve(port: MessagePort): void {
  let host: Host;
  const reply = (message: FromWorker, transfer: Transferable[] = []): void =>
    port.postMessage(message, transfer);
  const crash = (cause: unknown): void => reply({ kind: "crash", reason: reasonOf(cause) });

  async function handle(message: ToWorker): Promise<void> {
    if (message.kind === "start") {
      if (message.version !== version) {
        throw new Error(`the worker is from bnnw ${version}, not ${message.version}`);
      }
      host = await Host.create(message.module);
      reply({ kind: "ready" });
    } else if (message.kind === "release") {
      host.release(message.call);
    } else {
      const answer = host.perform(message);
      const value = "value" in answer.outcome ? answer.outcome.value : undefined;
      reply({ kind: "answer", answer }, value instanceof Uint8Array ? [value.buffer] : []);
      discardInputs(message);
    }
  }

  port.addEventListener("message", (event) => void handle(event.data).catch(crash));
  port.addEventListener("messageerror", () => crash("a message to the worker was lost"));
}

if (isNode) {
  builtin("node:worker_threads").then(({ parentPort }) =>
    serve(parentPort as unknown as MessagePort),
  );
} else {
  serve(globalThis as unknown as MessagePort);
}
