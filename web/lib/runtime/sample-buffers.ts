import type { CoreSample } from "./core.js";

/** The typed arrays, however deep they lie. */
function arrays(part: unknown): ArrayBufferView[] {
  if (ArrayBuffer.isView(part)) return [part];
  return typeof part === "object" && part !== null ? Object.values(part).flatMap(arrays) : [];
}

export function sampleBytes(sample: CoreSample): number {
  return arrays(sample).reduce((sum, array) => sum + array.byteLength, 0);
}

export function sampleBuffers(sample: CoreSample): ArrayBuffer[] {
  return arrays(sample).map((array) => array.buffer as ArrayBuffer);
}

export const copySample = (sample: CoreSample): CoreSample => structuredClone(sample);

/** Frees large buffers without waiting for the collector: a closed port drops what it is sent. */
export function discard(buffers: ArrayBuffer[]): void {
  const large = buffers.filter((buffer) => buffer.byteLength > 2 ** 20);
  if (large.length === 0) return;
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(null, large);
}
