import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { Button } from "./button.js";
import { download } from "./download.js";

export type Draw = (width: number) => SVGElement | HTMLElement;

interface FigureProps {
  title: string;
  caption?: ComponentChildren;
  /** Called again when it or the width changes, so wrap it in `useCallback`. */
  draw: Draw;
  /** Offers the plot as an SVG file of this name. `draw` must then return an `<svg>`. */
  fileName?: string;
  /** Controls or warnings, between the title and the plot. */
  children?: ComponentChildren;
}

const SAVED_WIDTH = 760;

function saveSvg(fileName: string, draw: Draw): void {
  const svg = draw(SAVED_WIDTH);
  svg.setAttribute("color", "#1b2430");
  svg.style.background = "white";
  const text = new XMLSerializer().serializeToString(svg);
  download(fileName, new Blob([text], { type: "image/svg+xml" }));
}

export function Figure({ title, caption, draw, fileName, children }: FigureProps): VNode {
  const box = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);

  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      // A hidden figure measures 0, and keeps what it has.
      if (entry?.contentRect.width) setWidth(Math.floor(entry.contentRect.width));
    });
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (width === 0) return;
    const plot = draw(width);
    // Observable Plot adds a <style>, which a strict Content-Security-Policy refuses.
    for (const style of plot.querySelectorAll("style")) style.remove();
    // It also labels groups of marks that have no role, which assistive technology rejects.
    for (const group of plot.querySelectorAll("svg [aria-label]:not([role])")) {
      group.removeAttribute("aria-label");
    }
    for (const svg of plot.matches("svg") ? [plot] : plot.querySelectorAll(":scope > svg")) {
      svg.setAttribute("role", "img");
      if (!svg.hasAttribute("aria-label")) svg.setAttribute("aria-label", title);
    }
    box.current?.replaceChildren(plot);
  }, [draw, width, title]);

  return (
    <figure class="figure">
      <div class="figure-heading">
        <h3>{title}</h3>
        {fileName && (
          <Button
            kind="quiet"
            small
            label={`Save SVG: ${title}`}
            onClick={() => saveSvg(fileName, draw)}
          >
            Save SVG
          </Button>
        )}
      </div>
      {children}
      <div class="plot" ref={box} />
      {caption && <figcaption>{caption}</figcaption>}
    </figure>
  );
}
