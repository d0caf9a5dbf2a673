import { formatCount } from "../components/index.js";
import type { Choices, Slider } from "./settings.js";

export function countControl(label: string, counts: number[], initial: number): Choices<number> {
  return { label, initial, choices: counts.map((value) => ({ value, label: formatCount(value) })) };
}

export function strengthControl(initial: number): Slider {
  return {
    label: "Confounding",
    hint: "How strongly x1 and x2 decide who is treated. At 0 a coin decides.",
    initial,
    min: 0,
    max: 3,
    step: 0.25,
  };
}
