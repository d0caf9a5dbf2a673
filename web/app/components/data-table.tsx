import type { ComponentChildren, VNode } from "preact";

export interface DataTableColumn<Row> {
  header: string;
  cell: (row: Row) => ComponentChildren;
  numeric?: boolean;
  /** Text that should scroll rather than wrap on a narrow screen. */
  oneLine?: boolean;
}

interface DataTableProps<Row> {
  label: string;
  columns: readonly DataTableColumn<Row>[];
  rows: readonly Row[];
}

/** A table that scrolls within its own box, by keyboard too. */
export function DataTable<Row>({ label, columns, rows }: DataTableProps<Row>): VNode {
  const align = (column: DataTableColumn<Row>) =>
    column.numeric ? "numeric" : column.oneLine ? "one-line" : undefined;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must take the focus
    <section class="table-box" aria-label={label} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column, index) => (
              <th key={index} scope="col" class={align(column)}>
                {column.header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, rowIndex) => (
            <tr key={rowIndex}>
              {columns.map((column, index) => (
                <td key={index} class={align(column)}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
