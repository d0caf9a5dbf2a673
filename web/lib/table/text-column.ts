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
  const counts = new Map<string, number>();
  let missing = 0;
  for (let row = 0; row < values.length; row++) {
    if (raw.marks[row] === BLANK) {
      missing++;
      continue;
    }
    const text = raw.marks[row] === WORD ? words[raw.values[row]] : raw.textAt(row);
    values[row] = text;
    counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  const column: TextColumn = { name, type: "text", values, missing };

  const chosen = new Map<string, string>();
  let example: string[] | undefined;
  for (const [text, rows] of counts) {
    const key = levelKey(text, caseSensitive);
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
