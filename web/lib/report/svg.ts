// Just enough of a document for the plots to draw in. With it a report needs no DOM, and can be
// written in Node, a worker or the page.
import * as plots from "../plot/index.js";
import type { Draw } from "../present/blocks.js";
import { oneLine } from "../present/text.js";

const SVG = "http://www.w3.org/2000/svg";

export const escapeXml = (text: string): string =>
  text
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll('"', "&quot;");

export class SvgNode {
  readonly namespaceURI = SVG;
  readonly ownerDocument = svgDocument;
  readonly attributes = new Map<string, string>();
  readonly tagName: string;
  childNodes: SvgNode[] = [];
  parentNode: SvgNode | null = null;
  /** Set only on a node that has no children. */
  textContent = "";

  constructor(tagName: string) {
    this.tagName = tagName;
  }

  getAttribute(name: string): string | null {
    return this.attributes.get(name) ?? null;
  }

  setAttribute(name: string, value: unknown): void {
    this.attributes.set(name, String(value));
  }

  setAttributeNS(_: string, name: string, value: unknown): void {
    this.setAttribute(name, value);
  }

  removeAttribute(name: string): void {
    this.attributes.delete(name);
  }

  insertBefore(child: SvgNode, next: SvgNode | null): SvgNode {
    child.remove();
    child.parentNode = this;
    this.childNodes.splice(next ? this.childNodes.indexOf(next) : this.childNodes.length, 0, child);
    return child;
  }

  appendChild(child: SvgNode): SvgNode {
    return this.insertBefore(child, null);
  }

  append(...children: SvgNode[]): void {
    for (const child of children) this.appendChild(child);
  }

  remove(): void {
    const siblings = this.parentNode?.childNodes;
    siblings?.splice(siblings.indexOf(this), 1);
    this.parentNode = null;
  }

  /** By a tag, or by an attribute in square brackets. */
  querySelectorAll(selector: string): SvgNode[] {
    return this.childNodes.flatMap((child) => {
      const matches = child.tagName === selector || child.attributes.has(selector.slice(1, -1));
      return [...(matches ? [child] : []), ...child.querySelectorAll(selector)];
    });
  }

  querySelector(selector: string): SvgNode | null {
    return this.querySelectorAll(selector)[0] ?? null;
  }

  /** Valid both as XML and within HTML. */
  get outerHTML(): string {
    const escaped = (text: unknown): string => escapeXml(oneLine(String(text)));
    const attributes = [...this.attributes].map(([name, value]) => ` ${name}="${escaped(value)}"`);
    const inner = escaped(this.textContent) + this.childNodes.map((c) => c.outerHTML).join("");
    return `<${this.tagName}${attributes.join("")}>${inner}</${this.tagName}>`;
  }
}

const svgDocument = {
  createElementNS: (_: string, tag: string): SvgNode => new SvgNode(tag),
  get documentElement(): SvgNode {
    return new SvgNode("svg");
  },
};

/** In pixels. At this width a plot's type prints at about 9 points. */
const WIDTH = 640;
export const INK = "#1b2430";

export function drawn(draw: Draw): SvgNode {
  const document = svgDocument as unknown as Document;
  const svg = draw(plots, { document, width: WIDTH, percent: true }) as unknown as SvgNode;
  svg.setAttribute("color", INK);
  return svg;
}
