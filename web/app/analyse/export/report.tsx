import type { EffectRow } from "bnnw";
import { render, type VNode } from "preact";
import { DataTable } from "../../components/index.js";
import styles from "../../styles/report.css?inline";
import { type Analysis, sourceName } from "../model.js";
import {
  diagnosticFigures,
  effectFigures,
  type FigureSpec,
  methodsFigure,
} from "../results/figures.js";
import { Headline } from "../results/headline.js";
import { MethodNotes } from "../results/method-notes.js";
import { SettingsList } from "../results/settings-list.js";
import {
  diagnosticTables,
  estimateTables,
  methodsTable,
  type TableSpec,
} from "../results/tables.js";
import { Warnings } from "../results/warnings.js";
import { javaScriptFor } from "./code.js";

// Without a script the report cannot redraw, so it holds each plot for a page and for a phone.
const PLOT_WIDTHS = [744, 360];
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

const figure = ({ name, title, caption, warnings, draw }: FigureSpec): VNode => (
  <figure key={name} class="figure">
    <h3>{title}</h3>
    <Warnings warnings={warnings} />
    <div class="plot" ref={(box) => box?.append(...PLOT_WIDTHS.map(draw))} />
    <figcaption>{caption}</figcaption>
  </figure>
);

const table = ({ name, title, columns, rows }: TableSpec): VNode => (
  <div key={name} class="stack tight">
    <h3>{title}</h3>
    <DataTable label={title} columns={columns} rows={rows} />
  </div>
);

interface ReportProps {
  title: string;
  analysis: Analysis;
  effect: EffectRow;
}

function Report({ title, analysis, effect }: ReportProps): VNode {
  const { result } = analysis;
  return (
    <main class="report stack loose">
      <p class="eyebrow">
        {sourceName(analysis.source)} ·{" "}
        {new Date().toLocaleDateString("en-GB", { dateStyle: "long" })}
      </p>
      <h1>{title}</h1>
      <Headline analysis={analysis} effect={effect} />
      <h2>Estimates</h2>
      {effectFigures(result).map(figure)}
      {estimateTables(result).map(table)}
      <h2>Did the weighting work?</h2>
      {diagnosticFigures(result, effect.treatment).map(figure)}
      {diagnosticTables(result).map(table)}
      <h2>Other methods</h2>
      {figure(methodsFigure(analysis, effect))}
      {table(methodsTable(analysis, effect))}
      <MethodNotes analysis={analysis} effect={effect} />
      <h2>How to repeat it</h2>
      <SettingsList analysis={analysis} />
      <pre class="code">{javaScriptFor(analysis)}</pre>
    </main>
  );
}

/** One file with no script and no link. The browser serialises it, so users' text stays text. */
export function reportHtml(analysis: Analysis, effect: EffectRow): string {
  const { treatment, outcome } = analysis.result.settings;
  const title = document.createElement("title");
  title.textContent = `The effect of ${treatment} on ${outcome}`;
  const body = document.createElement("body");
  render(<Report title={title.textContent} analysis={analysis} effect={effect} />, body);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${title.outerHTML}
<style>${styles}</style>
</head>
${body.outerHTML}
</html>
`;
}
