// What is shown of a result, apart from any output. Every string is plain text: each renderer
// escapes all of it, so no section has to know which words came from the user.
import type { Level } from "../options.js";
import type * as plots from "../plot/index.js";
import type { Remedy, Warning } from "../result/types.js";

/** The renderer brings the plots, so that one which draws nothing never loads them. */
export type Draw = (plot: typeof plots, on: plots.DosePlotOptions) => SVGSVGElement;

/** A stretch of the opening sentence. */
export type Span = string | { text: string; style: "name" | "amount" | "assumption" };

export interface TableBlock {
  kind: "table";
  /** Names its file. */
  name: string;
  title: string;
  columns: { header: string; numeric: boolean }[];
  /** An inset row is a part of the one above it. */
  rows: { cells: string[]; inset?: boolean }[];
  note: string;
  /** Unrounded, for a CSV. */
  records: readonly object[];
}

export interface FigureBlock {
  kind: "figure";
  name: string;
  title: string;
  note: string;
  draw: Draw;
  /** Those that it explains. */
  warnings: Warning[];
}

export interface Fact {
  label: string;
  value: string;
  detail: string;
  isMain?: boolean;
}

export type Block =
  | { kind: "lead"; spans: Span[] }
  | { kind: "paragraph"; text: string; isAside?: boolean; name?: string }
  | { kind: "code"; text: string }
  | { kind: "list"; items: string[] }
  | { kind: "facts"; facts: Fact[] }
  // `warnings` decide it. The `others` are shown where they apply, or on paper after those.
  | {
      kind: "verdict";
      level: "sound" | "care" | "doubt";
      title: string;
      text: string;
      warnings: Warning[];
      others: Warning[];
    }
  | { kind: "warnings"; warnings: Warning[] }
  // Buttons on the page, and flags in the terminal.
  | { kind: "offer"; remedies: Remedy[] }
  | TableBlock
  | FigureBlock
  // The rest arrange the page. Every other output sets their blocks one after another.
  | { kind: "beside"; blocks: Block[] }
  | { kind: "fold"; summary: string; isOpen: boolean; blocks(): Block[] }
  | { kind: "menu"; name: string; label: string; value: Level; choices: MenuItem[] }
  // The page's own control of that name. `blocks` stand in for it elsewhere.
  | { kind: "control"; name: string; blocks: Block[] };

export interface MenuItem {
  value: Level;
  label: string;
}

export interface Section {
  /** Empty for the opening. */
  title: string;
  /** What the page calls it, if not its title. */
  question?: string;
  /** On a screen the answer comes first, and the background last. */
  place: "answer" | "detail" | "background";
  blocks: Block[];
}

/** Stands for a part that a result has nothing to say about. */
export type Absent = false | null | undefined | "";
export type Parts = (Block | Block[] | Absent)[];

export const given = <Item>(items: readonly (Item | Absent)[]): Item[] =>
  items.filter((item): item is Item => Boolean(item));

export const joined = (...parts: Parts): Block[] => given(parts).flat();

export const sentences = (...parts: (string | Absent)[]): string => given(parts).join(" ");

export function paragraph(...parts: (string | Absent)[]): Block[] {
  const text = sentences(...parts);
  return text ? [{ kind: "paragraph", text }] : [];
}

/** A paragraph in small type. */
export const aside = (...parts: (string | Absent)[]): Block[] =>
  paragraph(...parts).map((block) => ({ ...block, isAside: true }));

/** The page gives these paragraphs the name as a class. */
export const named = (name: string, paragraphs: Block[]): Block[] =>
  paragraphs.map((block) => ({ ...block, name }));

export const list = (items: string[]): Block[] => (items.length ? [{ kind: "list", items }] : []);

export const figure = (
  name: string,
  title: string,
  note: string,
  draw: Draw,
  warnings: Warning[] = [],
): FigureBlock => ({ kind: "figure", name, title, note, draw, warnings });

export const beside = (...parts: Parts): Block => ({ kind: "beside", blocks: joined(...parts) });

/** The page makes its blocks only once it is unfolded. */
export const fold = (summary: string, parts: () => Parts, isOpen = false): Block => ({
  kind: "fold",
  summary,
  isOpen,
  blocks: () => joined(...parts()),
});

export const control = (name: string, ...standIn: Parts): Block => ({
  kind: "control",
  name,
  blocks: joined(...standIn),
});

export const section = (heading: Omit<Section, "blocks">, ...parts: Parts): Section => ({
  ...heading,
  blocks: joined(...parts),
});

export interface Column<Row> {
  header: string;
  numeric: boolean;
  cell(row: Row): string;
}

export type Columns<Row> = readonly (Column<NoInfer<Row>> | Absent)[];

export const words = <Row>(header: string, cell: (row: Row) => string): Column<Row> => ({
  header,
  numeric: false,
  cell,
});

export const figures = <Row>(header: string, cell: (row: Row) => string): Column<Row> => ({
  header,
  numeric: true,
  cell,
});

/** As many columns of numbers as fit across a page. */
const MOST_COLUMNS = 7;

/** A table that is too wide goes on in others, each under the columns that name its rows. */
function narrowed(table: TableBlock): TableBlock[] {
  const keys = table.columns.findIndex(({ numeric }) => numeric);
  const parts = Math.ceil((table.columns.length - keys) / MOST_COLUMNS);
  if (keys < 0 || parts < 2) return [table];
  const each = Math.ceil((table.columns.length - keys) / parts);
  return Array.from({ length: parts }, (_, part) => {
    const keeps = (_: unknown, at: number): boolean =>
      at < keys || Math.floor((at - keys) / each) === part;
    return {
      ...table,
      name: `${table.name}-${part + 1}`,
      title: `${table.title} (part ${part + 1} of ${parts})`,
      columns: table.columns.filter(keeps),
      rows: table.rows.map((row) => ({ ...row, cells: row.cells.filter(keeps) })),
      note: part === parts - 1 ? table.note : "",
    };
  });
}

/** Nothing without rows. A column whose cells are all empty is left out. */
export function table<Row extends object>(
  name: string,
  title: string,
  rows: readonly Row[],
  wanted: Columns<Row>,
  { note = "", records = rows }: { note?: string; records?: readonly object[] } = {},
): TableBlock[] {
  if (rows.length === 0) return [];
  const columns = given(wanted).filter(({ cell }) => rows.some(cell));
  const shown = rows.map((row) => ({
    cells: columns.map(({ cell }) => cell(row)),
    inset: "inset" in row && row.inset === true,
  }));
  return narrowed({ kind: "table", name, title, columns, rows: shown, note, records });
}
