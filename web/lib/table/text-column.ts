import { BLANK, type RawColumn, WORD } from "./raw-column.js";
import type { TextColumn } from "./types.js";
import { showAll } from "./wording.js";
import { compareCodePoints, levelKey, tidyText } from "./words.js";

/** Gives each level its most frequent spelling. `merged` describes spellings that were joined. */
export function textColumn(
  name: string,
  raw: RawColumn,
  caseSensitive: boolean,
): { column: TextColumn; merged?: string } {
  const values = new Array<string | null>(raw.marks.length).fill(null);
  const words = raw.words.map(tidyText);
  let missing = 0;
  for (let row = 0; row < values.length; row++) {
    if (raw.marks[row] === BLANK) {
      missing++;
      continue;
    }
    values[row] = raw.marks[row] === WORD ? words[raw.values[row]] : raw.textAt(row);
  }
  const column: TextColumn = { name, type: "text", values, missing };
  // Ids are mostly in one case, and counting a million of them is slow.
  const inOneCase =
    words.every((word) => word === word.toLowerCase()) ||
    words.every((word) => word === word.toUpperCase());
  if (caseSensitive || inOneCase) return { column };

  const counts = new Map<string, number>();
  for (const text of values) if (text !== null) counts.set(text, (counts.get(text) ?? 0) + 1);
  const chosen = new Map<string, string>();
  let example: string[] | undefined;
  for (const [text, rows] of counts) {
    const key = levelKey(text);
    const rival = chosen.get(key);
    if (rival !== undefined) {
      example ??= [rival, text];
      if ((rows - (counts.get(rival) as number) || compareCodePoints(text, rival)) < 0) continue;
    }
    chosen.set(key, text);
  }
  if (!example) return { column };
  column.values = values.map((text) => text && (chosen.get(levelKey(text)) as string));
  return { column, merged: showAll(example) };
}
