import type { Progress } from "bnnw";

export interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
}

const STAGES: Record<Progress["stage"], string> = {
  preparing: "Preparing",
  learning: "Learning",
  bootstrap: "Drawing the bootstrap",
  summary: "Summarising",
};
const ERASE_LINE = "\r\x1b[K";

/** A terminal gets one line that is redrawn and then erased. A log gets a line for each stage. */
export function progressLine(stderr: Output): { show(progress: Progress): void; clear(): void } {
  const seen = new Set<string>();
  return {
    show({ stage, fraction }) {
      const line = `${STAGES[stage]}... ${Math.floor(100 * fraction)}%`;
      const key = stderr.isTTY ? line : stage;
      if (!seen.has(key)) stderr.write(stderr.isTTY ? ERASE_LINE + line : `${line}\n`);
      seen.add(key);
    },
    clear() {
      if (stderr.isTTY) stderr.write(ERASE_LINE);
    },
  };
}
