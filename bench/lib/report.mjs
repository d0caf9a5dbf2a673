import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** @typedef {{ header: string[], rows: string[][] }} Table */
/** @typedef {Table | string} Block A table, or a paragraph. */
/** @typedef {{ what: string, measured: string, reach: string, met: boolean, coverage?: number }} Target */
/** @typedef {{ blocks: Block[], targets?: Target[] }} Findings */

export const absent = "–";

/**
 * @param {number | null | undefined} value
 * @param {number} [decimals] Left out, about three significant digits.
 */
export function formatNumber(value, decimals) {
  if (typeof value !== "number" || !Number.isFinite(value)) return absent;
  const size = Math.abs(value);
  const digits =
    decimals ?? (size >= 100 ? 0 : size >= 10 ? 1 : size >= 1 ? 2 : size >= 0.01 ? 3 : 4);
  const fixed = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return value.toLocaleString("en-US", fixed).replace("-", "−");
}

/** @param {import("./statistics.mjs").Figure | undefined} figure */
export function formatFigure(figure, decimals = 3) {
  if (!figure || !Number.isFinite(figure.value)) return absent;
  return `${formatNumber(figure.value, decimals)} (${formatNumber(figure.error, decimals)})`;
}

/**
 * @param {readonly Target[]} targets
 * @returns {Table}
 */
export function targetTable(targets) {
  return {
    header: ["Figure", "Measured", "To reach", "Verdict"],
    rows: targets.map(({ what, measured, reach, met }) => [
      what,
      measured,
      reach,
      met ? "met" : "MISSED",
    ]),
  };
}

/** @param {Table} table Columns that are empty in every row are left out. */
function filledLines({ header, rows }) {
  const filled = header.map((_, j) => rows.some((row) => (row[j] ?? absent) !== absent));
  return [header, ...rows].map((line) => line.filter((_, j) => filled[j]));
}

/** @param {Table} table */
function markdownTable(table) {
  const [header = [], ...rows] = filledLines(table);
  const line = (/** @type {string[]} */ cells) =>
    `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return [line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line)].join("\n");
}

/** @param {Table} table */
function textTable(table) {
  const lines = filledLines(table);
  const widths = (lines[0] ?? []).map((_, j) =>
    Math.max(...lines.map((line) => line[j]?.length ?? 0)),
  );
  return lines
    .map((line) =>
      line
        .map((cell, j) => cell.padEnd(widths[j] ?? 0))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

/**
 * @param {string} title
 * @param {readonly Block[]} blocks
 * @param {"markdown" | "text"} style
 */
export function renderSection(title, blocks, style) {
  const table = style === "markdown" ? markdownTable : textTable;
  const parts = blocks
    .filter((block) => typeof block === "string" || block.rows.length > 0)
    .map((block) => (typeof block === "string" ? block : table(block)));
  return `${[`## ${title}`, ...parts].join("\n\n")}\n`;
}

/**
 * @param {string} file
 * @param {readonly { title: string, blocks: readonly Block[] }[]} sections
 */
export function writeMarkdown(file, sections) {
  const parts = sections.map(({ title, blocks }) => renderSection(title, blocks, "markdown"));
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, parts.join("\n"));
}
