import { normalDensity } from "./math.js";

/** Σ weight · f(z) over the nodes stands for E f(Z), with Z standard normal. */
export interface Node {
  z: number;
  weight: number;
}

const reach = 7;

/** The trapezoid rule, whose error falls exponentially in 1/step for a smooth f. */
export function normalNodes(step = 0.25): Node[] {
  const half = Math.floor(reach / step);
  return Array.from({ length: 2 * half + 1 }, (_, index) => {
    const z = (index - half) * step;
    return { z, weight: step * normalDensity(z) };
  });
}

const gaussLegendre: Node[] = [
  { z: -Math.sqrt(0.6), weight: 5 / 9 },
  { z: 0, weight: 8 / 9 },
  { z: Math.sqrt(0.6), weight: 5 / 9 },
];

/** For an f that jumps or bends at `breaks`: three-point rules on panels that end there. */
export function brokenNormalNodes(breaks: readonly number[]): Node[] {
  const edges = [...normalNodes().map(({ z }) => z), ...breaks.filter((z) => Math.abs(z) < reach)];
  edges.sort((a, b) => a - b);
  return edges.flatMap((from, index) => {
    const radius = ((edges[index + 1] ?? from) - from) / 2;
    return gaussLegendre.map((point) => {
      const z = from + radius * (1 + point.z);
      return { z, weight: radius * point.weight * normalDensity(z) };
    });
  });
}
