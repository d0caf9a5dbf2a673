import type { VNode } from "preact";

export function Analyse(): VNode {
  return <h1>What did the treatment do?</h1>;
}
