// Reads values off a drawing as a person would: by its tick labels.
import { JSDOM } from "jsdom";

export const { document, DOMParser, XMLSerializer } = new JSDOM("").window;

type Axis = "x" | "y";

const numberIn = (text: string | null) => Number(text?.replace("−", "-").replaceAll(",", ""));

function offset(element: Element | null, axis: Axis): number {
  if (!element) return 0;
  const [, x = 0, y = 0] =
    /translate\(([^,]+),([^)]+)\)/.exec(element.getAttribute("transform") ?? "") ?? [];
  return Number(axis === "x" ? x : y);
}

export const panelsOf = (svg: Element) =>
  [...svg.children].filter(({ tagName }) => tagName === "g");

/** Turns a position on a panel's linear axis into a value. */
export function axisOf(panel: Element, axis: Axis): (pixels: string | number | null) => number {
  for (const group of panel.children) {
    const ticks = [...group.querySelectorAll("text")].map((tick) => ({
      at: offset(tick, axis),
      value: numberIn(tick.textContent),
    }));
    const [first, last] = [ticks[0], ticks.at(-1)!];
    if (!first || first.at === last.at || ticks.some(({ value }) => Number.isNaN(value))) continue;
    const slope = (last.value - first.value) / (last.at - first.at);
    return (pixels) => first.value + slope * (Number(pixels) - first.at);
  }
  throw new Error(`The panel has no ${axis} axis.`);
}

export function valuesOf(panel: Element, selector: string, attribute: string): number[] {
  const axis = axisOf(panel, attribute.includes("x") ? "x" : "y");
  return [...panel.querySelectorAll(selector)].map((mark) => axis(mark.getAttribute(attribute)));
}

/** The heights of a line's or an area's vertices. */
export function heightsOf(panel: Element, path: Element): number[] {
  const axis = axisOf(panel, "y");
  return [...path.getAttribute("d")!.matchAll(/,(-?[\d.]+)/g)].map(([, y]) => axis(y));
}

export const textsOf = (svg: Element) =>
  [...svg.querySelectorAll("text")].map((text) => text.firstChild?.textContent);
