// Sections as a plain run of blocks, for the outputs that cannot fold, choose or scroll.
import type { Block, FigureBlock, Section, TableBlock } from "./blocks.js";
import { textOf } from "./parts.js";

export type Printed =
  | { kind: "heading" | "lead" | "paragraph" | "code"; text: string }
  | Extract<Block, { kind: "list" | "warnings" | "offer" }>
  | TableBlock
  | FigureBlock;

function plain(block: Block): Printed[] {
  switch (block.kind) {
    case "lead":
      return [{ kind: "lead", text: textOf(block.spans) }];
    case "facts": {
      const items = block.facts.map(
        ({ label, value, detail }) => `${label}: ${value}${detail && ` (${detail})`}`,
      );
      return [{ kind: "list", items }];
    }
    case "verdict":
      return [
        { kind: "paragraph", text: `${block.title} ${block.text}` },
        { kind: "warnings", warnings: [...block.warnings, ...block.others] },
      ];
    case "fold":
      return block.blocks().flatMap(plain);
    case "beside":
    case "control":
      return block.blocks.flatMap(plain);
    // The verdict has listed every warning.
    case "warnings":
    case "menu":
      return [];
    default:
      return [block];
  }
}

export function printed(sections: readonly Section[]): Printed[] {
  return sections.flatMap(({ title, blocks }) => {
    const body = blocks.flatMap(plain);
    return title && body.length > 0 ? [{ kind: "heading", text: title }, ...body] : body;
  });
}
