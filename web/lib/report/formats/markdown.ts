// CommonMark with pipe tables. The figures are SVG data at the end, so the text above stays legible.
import { oneLine } from "../../present/text.js";
import type { Block, FigureBlock, TableBlock } from "../blocks.js";

const escaped = (text: string): string =>
  oneLine(text)
    .trim()
    .replace(/[\\`*[\]|#~$^{}@]|(?<![a-z\d])_|_(?![a-z\d])|:(?=\/\/|\w+:)|(?<=www)\./gi, "\\$&")
    .replaceAll("&", "&amp;")
    .replace(/<(?! )/g, "&lt;");

/** For text that starts a line, where a number or a dash would start a list. */
const opening = (text: string): string =>
  escaped(text).replace(/^[-+=>:]|(?<=^\d+)[.)](?= |$)/, "\\$&");

function table({ title, columns, rows, note }: TableBlock): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const lines = [
    line(columns.map(({ header }) => escaped(header))),
    line(columns.map(({ numeric }) => (numeric ? "---:" : ":---"))),
    ...rows.map(({ cells, inset }) =>
      line(cells.map((cell, at) => (inset && at === 0 ? "&emsp;" : "") + escaped(cell))),
    ),
  ];
  return `**${escaped(title)}**\n\n${lines.join("\n")}\n\n${opening(note)}`.trimEnd();
}

function fenced(code: string): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}\n${code.trimEnd()}\n${fence}`;
}

function dataUrl({ svg }: FigureBlock): string {
  // A reader's page may be dark.
  svg.setAttribute("style", "background: white");
  const bytes = new TextEncoder().encode(svg.outerHTML);
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return `data:image/svg+xml;base64,${btoa(binary)}`;
}

export function markdown(title: string, blocks: readonly Block[]): string {
  const images: string[] = [];
  const written = (block: Block): string => {
    switch (block.kind) {
      case "heading":
        return `## ${escaped(block.text)}`;
      case "lead":
      case "paragraph":
        return opening(block.text);
      case "code":
        return fenced(block.text);
      case "list":
        return block.items.map((item) => `- ${opening(item)}`).join("\n");
      case "table":
        return table(block);
      case "figure": {
        const [name, caption] = [`figure-${images.length + 1}`, escaped(block.title)];
        images.push(`[${name}]: ${dataUrl(block)}`);
        return `**${caption}**\n\n![${caption}][${name}]\n\n${opening(block.note)}`.trimEnd();
      }
    }
  };
  const body = blocks.map(written);
  return `${[`# ${escaped(title)}`, ...body, ...images].join("\n\n")}\n`;
}
