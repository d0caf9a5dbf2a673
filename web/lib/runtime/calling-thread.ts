import { Host } from "./host.js";
import { nextTurn } from "./platform.js";
import type { Answer, Step, StepValues, Thread } from "./protocol.js";

const skipped: Answer<never> = {
  outcome: { error: { code: "internal", message: "The call has ended." } },
  heapBytes: 0,
};

/** Runs steps where the caller runs, and lets other events in before each. */
export async function startCallingThread(module: WebAssembly.Module): Promise<Thread> {
  const host = await Host.create(module);
  let nextCall: number | undefined;
  return {
    async perform<S extends Step>(step: S) {
      nextCall = step.call;
      await nextTurn();
      if (nextCall !== step.call) return skipped;
      return host.perform(step) as Answer<StepValues[S["kind"]]>;
    },
    release(call) {
      if (nextCall === call) nextCall = undefined;
      host.release(call);
    },
    keepAlive: () => {},
    stop: () => {},
  };
}
