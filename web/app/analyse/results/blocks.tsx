// Renders the presenter's blocks on the page. It knows no statistics, and nothing of the workspace.
import type { Level } from "bnnw";
import * as plots from "bnnw/plot";
import { type ComponentChildren, createContext, type VNode } from "preact";
import { useCallback, useContext, useMemo } from "preact/hooks";
import type { Block, FigureBlock, Span, TableBlock } from "../../../lib/present/blocks.js";
import { csvOfRecords } from "../../../lib/present/csv.js";
import { RIGHT_TO_LEFT } from "../../../lib/present/text.js";
import {
  Button,
  DataTable,
  Disclosure,
  Figure,
  SelectField,
  Stat,
} from "../../components/index.js";
import { saveText } from "../export/save-text.js";
import { RemedyButtons, Verdict, Warnings } from "./warnings.js";

export interface Surroundings {
  /** By name. A control that is not here gives way to the blocks that stand in for it. */
  controls?: Record<string, ComponentChildren>;
  doseAxis?: plots.DosePlotOptions["doseAxis"];
  choose?(menu: string, value: Level): void;
}

export const Around = createContext<Surroundings>({});

/** More would freeze the page: 50 levels by 2,000 covariates make 100,000 rows of balance. */
const MOST_ROWS = 1000;

const isolated = (text: string): ComponentChildren =>
  text.split(RIGHT_TO_LEFT).map((part, at) => (at % 2 ? <bdi key={at}>{part}</bdi> : part));

/** Keeps the two ends of an interval on one line. */
const unbroken = (text: string): string => text.replace(/(\d) to /, "$1\u00a0to\u00a0");

function styled(span: Span): ComponentChildren {
  if (typeof span === "string") return isolated(span);
  if (span.style === "amount") return <strong>{isolated(span.text)}</strong>;
  return span.style === "name" ? (
    <bdi class="name">{span.text}</bdi>
  ) : (
    <span class="assumption">{span.text}</span>
  );
}

function FigureView({ name, title, note, draw, warnings }: FigureBlock): VNode {
  const { doseAxis } = useContext(Around);
  const drawAt = useCallback(
    (width: number) => draw(plots, { width, doseAxis, percent: true }),
    [draw, doseAxis],
  );
  return (
    <Figure title={title} caption={note} draw={drawAt} fileName={name}>
      <Warnings warnings={warnings} />
    </Figure>
  );
}

function TableView({ name, title, columns, rows, note, records }: TableBlock): VNode {
  const shown = columns.map(({ header, numeric }, at) => ({
    header,
    numeric,
    oneLine: rows.every(({ cells }) => cells[at].length < 30),
    cell: ({ cells, inset }: TableBlock["rows"][number]) =>
      (inset && at === 0 ? "\u2003" : "") + cells[at],
  }));
  return (
    <div class="stack tight">
      <div class="figure-heading">
        <h3>{title}</h3>
        <Button
          kind="quiet"
          small
          label={`Save CSV: ${name}`}
          onClick={() => saveText(`${name}.csv`, csvOfRecords(records))}
        >
          Save CSV
        </Button>
      </div>
      <DataTable label={title} columns={shown} rows={rows.slice(0, MOST_ROWS)} />
      {rows.length > MOST_ROWS && (
        <p class="hint">These are the first {MOST_ROWS} rows. The CSV holds them all.</p>
      )}
      {note && <p class="hint prose">{isolated(note)}</p>}
    </div>
  );
}

function Unfolded({ make }: { make: () => Block[] }): VNode {
  return <Blocks blocks={useMemo(make, [make])} />;
}

function BlockView({ block }: { block: Block }): ComponentChildren {
  const { controls = {}, choose } = useContext(Around);
  switch (block.kind) {
    case "lead":
      return <p class="sentence">{block.spans.map(styled)}</p>;
    case "paragraph":
      return (
        <p class={`prose ${block.isAside ? "hint" : ""} ${block.name ?? ""}`}>
          {isolated(block.text)}
        </p>
      );
    case "code":
      return <pre class="code">{block.text}</pre>;
    case "list":
      return (
        <ul class="notes">
          {block.items.map((item) => (
            <li key={item}>{isolated(item)}</li>
          ))}
        </ul>
      );
    case "facts":
      return (
        <div class="stats">
          {block.facts.map(({ isMain, detail, ...fact }) => (
            <Stat key={fact.label} {...fact} detail={unbroken(detail)} accent={isMain} />
          ))}
        </div>
      );
    case "verdict":
      return <Verdict {...block} />;
    case "warnings":
      return <Warnings warnings={block.warnings} />;
    case "offer":
      return <RemedyButtons remedies={block.remedies} />;
    case "table":
      return <TableView {...block} />;
    case "figure":
      return <FigureView {...block} />;
    case "beside":
      return (
        <div class="figures">
          <Blocks blocks={block.blocks} />
        </div>
      );
    case "fold":
      return (
        <Disclosure summary={block.summary} open={block.isOpen}>
          <Unfolded make={block.blocks} />
        </Disclosure>
      );
    case "menu":
      return (
        <div class="narrow">
          <SelectField {...block} onChange={(value) => choose?.(block.name, value)} />
        </div>
      );
    case "control":
      return controls[block.name] ?? <Blocks blocks={block.blocks} />;
  }
}

/** A block keeps its state, such as being unfolded, when others come and go around it. */
const keyOf = (block: Block, at: number): string =>
  block.kind + ("summary" in block ? block.summary : "name" in block ? block.name : at);

export function Blocks({ blocks }: { blocks: readonly Block[] }): VNode {
  return (
    <>
      {blocks.map((block, at) => (
        <BlockView key={keyOf(block, at)} block={block} />
      ))}
    </>
  );
}
