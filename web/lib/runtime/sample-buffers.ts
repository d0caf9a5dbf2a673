import type { CoreSample } from "./core.js";

const arrays = (sample: CoreSample) => [
  sample.treatment,
  sample.outcome,
  sample.covariates,
  sample.weights,
  sample.frequency,
  sample.clusters,
  sample.status,
];

export function sampleBytes(sample: CoreSample): number {
  return arrays(sample).reduce((sum, array) => sum + array.byteLength, 0);
}

export function sampleBuffers(sample: CoreSample): ArrayBuffer[] {
  return arrays(sample).map((array) => array.buffer as ArrayBuffer);
}

export function copySample(sample: CoreSample): CoreSample {
  return {
    ...sample,
    treatment: sample.treatment.slice(),
    outcome: sample.outcome.slice(),
    covariates: sample.covariates.slice(),
    weights: sample.weights.slice(),
    frequency: sample.frequency.slice(),
    clusters: sample.clusters.slice(),
    status: sample.status.slice(),
  };
}

/** Frees large buffers without waiting for the collector: a closed port drops what it is sent. */
export function discard(buffers: ArrayBuffer[]): void {
  const large = buffers.filter((buffer) => buffer.byteLength > 2 ** 20);
  if (large.length === 0) return;
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(null, large);
}
