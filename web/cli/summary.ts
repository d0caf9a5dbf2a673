// Renders a result for the terminal. Its warnings are left to standard error.
import type { Remedy, Result } from "bnnw";
import type { TableBlock } from "../lib/present/blocks.js";
import { present } from "../lib/present/index.js";
import { type Printed, printed } from "../lib/present/print.js";
import { remedyText } from "./remedies.js";
import { safe, wrap } from "./text.js";

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff00-\uff60\p{Emoji_Presentation}]/gu;

const screenWidth = (text: string): number =>
  [...text.replace(/\p{Mn}/gu, "").replace(WIDE, "  ")].length;

/** With a minus sign that other programs read. */
const plain = (text: string): string => safe(text).replace(/−(?=\d)/g, "-");

const prose = (text: string): string => wrap(plain(text), 0);

function table({ title, columns, rows, note }: TableBlock): string {
  const laidOut = columns.map(({ header, numeric }, at) => {
    const cells = [
      header,
      ...rows.map((row) => (row.inset && at === 0 ? "  " : "") + row.cells[at]),
    ].map(plain);
    const width = cells.reduce((widest, text) => Math.max(widest, screenWidth(text)), 0);
    const padding = (text: string): string => " ".repeat(width - screenWidth(text));
    return cells.map((text) => (numeric ? padding(text) + text : text + padding(text)));
  });
  const lines = laidOut[0].map((_, line) =>
    `  ${laidOut.map((cells) => cells[line]).join("  ")}`.trimEnd(),
  );
  return [prose(title), ...lines, wrap(`  ${plain(note)}`, 2)].join("\n").trimEnd();
}

function written(block: Printed, offer: (remedy: Remedy) => string): string {
  switch (block.kind) {
    case "heading":
      return `${plain(block.text)}\n${"=".repeat(block.text.length)}`;
    case "list":
      return block.items.map((item) => wrap(`- ${plain(item)}`, 2)).join("\n");
    case "offer":
      return block.remedies.map((remedy) => safe(offer(remedy))).join("\n");
    case "table":
      return table(block);
    case "warnings":
    case "figure":
      return "";
    default:
      return prose(block.text);
  }
}

interface SummaryOptions {
  source?: string | undefined;
  /** Says how to ask for a further analysis. Default: by flags. */
  offer?: (remedy: Remedy) => string;
}

export function summary(result: Result, options: SummaryOptions = {}): string {
  const { source, offer = (remedy) => remedyText(remedy, result.settings) } = options;
  const { title, sections } = present(result, { source });
  const background = sections.filter(({ place }) => place === "background");
  const ordered = [...sections.filter((one) => !background.includes(one)), ...background];
  const texts = printed(ordered).map((block) => written(block, offer));
  return `${[prose(title), ...texts.filter(Boolean)].join("\n\n")}\n`;
}
