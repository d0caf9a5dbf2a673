import { cellKind, cellText } from "./header.js";
import type { GridRow } from "./layout.js";
import { showAll } from "./wording.js";
import { tidyText } from "./words.js";

/** A column's words from each header row, joined. Numbers name it only where there is no word. */
export function headerName(header: GridRow[], column: number): string {
  const cells = header.map((row) => row.cells[column]).filter((cell) => cellText(cell) !== "");
  const words = cells.filter((cell) => cellKind(cell) !== "value");
  return [...new Set((words.length > 0 ? words : cells).map(cellText))].join(" ");
}

/** A label that is empty or repeats the name says nothing. */
export function labelFor(name: string, text: string): string | undefined {
  const label = tidyText(text);
  return label === "" || label === name ? undefined : label;
}

/** Gives the second and later columns of one name a number, so that each can be chosen. */
export function makeNamesUnique(columns: { name: string }[], notes: string[]): void {
  const taken = new Set(columns.map(({ name }) => name));
  const uses = new Map<string, number>();
  const renamed: string[] = [];
  for (const column of columns) {
    const { name } = column;
    let use = (uses.get(name) ?? 0) + 1;
    if (use > 1) {
      while (taken.has(`${name} (${use})`)) use++;
      column.name = `${name} (${use})`;
      taken.add(column.name);
      renamed.push(column.name);
    }
    uses.set(name, use);
  }
  if (renamed.length > 0) notes.push(`Repeated column names were numbered: ${showAll(renamed)}.`);
}
