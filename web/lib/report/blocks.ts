// What the formats are given: the presenter's blocks, numbered, and with their figures drawn.
import type { FigureBlock as Figure, Section, TableBlock } from "../present/blocks.js";
import { type Printed, printed } from "../present/print.js";
import { drawn, type SvgNode } from "./svg.js";

export type { TableBlock };
export type FigureBlock = Figure & { svg: SvgNode };
export type Block = Exclude<Printed, { kind: "figure" | "warnings" | "offer" }> | FigureBlock;

export function onPaper(sections: readonly Section[]): Block[] {
  let [tables, figures] = [0, 0];
  return printed(sections).flatMap((block): Block | Block[] => {
    switch (block.kind) {
      case "table":
        return { ...block, title: `Table ${++tables}. ${block.title}` };
      case "figure":
        return { ...block, title: `Figure ${++figures}. ${block.title}`, svg: drawn(block.draw) };
      case "warnings": {
        const items = block.warnings.map(({ code, message }) => `Warning (${code}): ${message}`);
        return items.length > 0 ? { kind: "list", items } : [];
      }
      case "offer":
        return [];
      default:
        return block;
    }
  });
}
