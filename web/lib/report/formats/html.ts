// One file with no script and no link. Its tables are plain ones, which word processors take.
import { oneLine, RIGHT_TO_LEFT } from "../../present/text.js";
import type { Block, TableBlock } from "../blocks.js";
import { escapeXml, INK } from "../svg.js";

const POLICY = "default-src 'none'; style-src 'unsafe-inline'";
const STYLE = `
html { background: #fff; }
main { max-width: 48rem; margin: 0 auto; padding: 2rem 1rem; color: ${INK}; font: 11pt/1.5 Georgia, "Times New Roman", serif; overflow-wrap: break-word; }
h1 { font-size: 20pt; line-height: 1.2; }
h2 { font-size: 14pt; margin: 2em 0 0.5em; break-after: avoid; }
.sentence { font-size: 13pt; }
.table, figure { margin: 1.5em 0; }
.rows { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; border-top: 1pt solid; border-bottom: 1pt solid; font: 9.5pt/1.35 Arial, Helvetica, sans-serif; }
caption, h3 { margin: 0; padding-bottom: 4pt; font: bold 10pt/1.35 Arial, Helvetica, sans-serif; text-align: left; break-after: avoid; }
th, td { padding: 2pt 5pt; text-align: left; vertical-align: top; }
thead th { border-bottom: 0.5pt solid; vertical-align: bottom; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.inset { padding-left: 16pt; }
.note { margin: 4pt 0 0; font-size: 9pt; break-before: avoid; }
figure, tr, .short { break-inside: avoid; }
svg { max-width: 100%; height: auto; }
pre { font-size: 9pt; white-space: pre-wrap; }
@media print { main { max-width: none; padding: 0; } .rows { overflow: visible; } td.number { white-space: normal; } }
`;

/** A table of up to this many rows is kept on one page. */
const SHORT = 20;

const plain = (text: string): string => escapeXml(oneLine(text));
const escaped = (text: string): string => plain(text).replace(RIGHT_TO_LEFT, "<bdi>$&</bdi>");
const noteOf = (note: string, tag = "p"): string =>
  note && `<${tag} class="note">${escaped(note)}</${tag}>`;

function table({ title, columns, rows, note }: TableBlock): string {
  const aligned = (at: number): string => (columns[at].numeric ? ' class="number"' : "");
  const head = columns.map(
    ({ header }, at) => `<th scope="col"${aligned(at)}>${escaped(header)}</th>`,
  );
  const body = rows.map(({ cells: [first, ...rest], inset }) => {
    const cells = rest.map((cell, at) => `<td${aligned(at + 1)}>${escaped(cell)}</td>`);
    return `<tr><td${inset ? ' class="inset"' : aligned(0)}>${escaped(first)}</td>${cells.join("")}</tr>`;
  });
  return `<div class="table${rows.length <= SHORT ? " short" : ""}">
<div class="rows" role="region" tabindex="0" aria-label="${plain(title)}"><table>
<caption>${escaped(title)}</caption>
<thead><tr>${head.join("")}</tr></thead>
<tbody>
${body.join("\n")}
</tbody>
</table></div>${noteOf(note)}</div>`;
}

function written(block: Block): string {
  switch (block.kind) {
    case "heading":
      return `<h2>${escaped(block.text)}</h2>`;
    case "lead":
      return `<p class="sentence">${escaped(block.text)}</p>`;
    case "paragraph":
      return `<p>${escaped(block.text)}</p>`;
    case "code":
      return `<pre>${block.text.split("\n").map(plain).join("\n")}</pre>`;
    case "list":
      return `<ul>\n${block.items.map((item) => `<li>${escaped(item)}</li>\n`).join("")}</ul>`;
    case "table":
      return table(block);
    case "figure":
      return `<figure><h3>${escaped(block.title)}</h3>${block.svg.outerHTML}${noteOf(block.note, "figcaption")}</figure>`;
  }
}

export const html = (title: string, blocks: readonly Block[]): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${plain(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>${escaped(title)}</h1>
${blocks.map(written).join("\n")}
</main>
</body>
</html>
`;
