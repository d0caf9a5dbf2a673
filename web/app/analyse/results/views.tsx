import type { VNode } from "preact";
import { csvOfRecords } from "../../../lib/present/csv.js";
import { Button, DataTable, Figure } from "../../components/index.js";
import { saveText } from "../export/save-text.js";
import type { FigureSpec } from "./figures.js";
import type { TableSpec } from "./table-spec.js";
import { Warnings } from "./warnings.js";

/** More would freeze the page: 50 levels by 2,000 covariates make 100,000 rows of balance. */
const MOST_ROWS = 1000;

export function Figures({ figures }: { figures: readonly FigureSpec[] }): VNode {
  return (
    <div class="figures">
      {figures.map(({ name, title, caption, warnings, draw }) => (
        <Figure key={name} title={title} caption={caption} draw={draw} fileName={name}>
          <Warnings warnings={warnings} />
        </Figure>
      ))}
    </div>
  );
}

export function TableView({ table }: { table: TableSpec }): VNode {
  const { name, title, columns, rows, records } = table;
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
      <DataTable label={title} columns={columns} rows={rows.slice(0, MOST_ROWS)} />
      {rows.length > MOST_ROWS && (
        <p class="hint">These are the first {MOST_ROWS} rows. The CSV holds them all.</p>
      )}
    </div>
  );
}
