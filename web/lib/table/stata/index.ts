import { chosenType, locateRow, type RawTable } from "../assemble.js";
import { makeNamesUnique } from "../names.js";
import { RawColumn } from "../raw-column.js";
import type { ReadOptions, TextColumn } from "../types.js";
import { list, show, showAll } from "../wording.js";
import { levelKey, tidyText } from "../words.js";
import { Cursor } from "./cursor.js";
import { readLayout } from "./layout.js";
import { clockOf, readNumbers, readTexts } from "./values.js";

type Labels = Map<number, string>;

function distinctCodes(values: Float64Array): number[] {
  return [...new Set(values)].filter((code) => !Number.isNaN(code)).sort((a, b) => a - b);
}

/** Levels in the order of their codes. Two codes with one label stay apart. */
function labelledColumn(name: string, values: Float64Array, labels: Labels): TextColumn {
  const codes = distinctCodes(values);
  const texts = codes.map((code) => tidyText(labels.get(code) ?? "") || String(code));
  const uses = new Map<string, number>();
  for (const text of texts) uses.set(text, (uses.get(text) ?? 0) + 1);
  const levels = texts.map((text, at) => (uses.get(text) === 1 ? text : `${text} (${codes[at]})`));
  const levelOf = new Map(codes.map((code, at) => [code, levels[at]]));
  const cells = Array.from(values, (code) => levelOf.get(code) ?? null);
  const missing = cells.reduce((sum, cell) => sum + Number(cell === null), 0);
  return { name, type: "text", values: cells, missing, levels };
}

/** Blanks the codes that the option "missing" names, by number or by label. */
function blankCodes(values: Float64Array, labels: Labels, { missing = [] }: ReadOptions): void {
  const keys = new Set(missing.map((spelling) => levelKey(String(spelling))));
  if (keys.size === 0) return;
  values.forEach((code, row) => {
    const label = labels.get(code);
    if (keys.has(String(code)) || (label && keys.has(levelKey(label)))) values[row] = Number.NaN;
  });
}

export function readStata(bytes: Uint8Array, options: ReadOptions): RawTable {
  const file = new Cursor(bytes);
  file.encoding = options.encoding;
  const layout = readLayout(file);
  const notes = [`The file is Stata's format ${layout.release}. Its codes . to .z are missing.`];
  makeNamesUnique(layout.variables, notes);
  const labelled: string[] = [];
  const partlyLabelled: string[] = [];

  const columns = layout.variables.map((variable): RawTable["columns"][number] => {
    const { name, storage } = variable;
    if (storage === "text" || storage === "strL") {
      return { name, raw: readTexts(file, layout, variable) };
    }
    const values = readNumbers(file, layout, variable);
    const labels = layout.labelSets.get(variable.labelSet);
    const type = chosenType(options, name);
    if (labels) {
      blankCodes(values, labels, options);
      const codes = distinctCodes(values);
      const named = codes.filter((code) => labels.has(code));
      const whole = named.length > 0 && named.length === codes.length;
      if (type === "text" || (!type && whole)) {
        labelled.push(name);
        return labelledColumn(name, values, labels);
      }
      if (!type && named.length > 0) {
        const examples = named.slice(0, 4).map((code) => `${code} is ${show(labels.get(code))}`);
        partlyLabelled.push(`${show(name)} (${list(examples, 3)})`);
      }
    }
    const clock = type === "number" ? undefined : clockOf(variable);
    return { name, raw: RawColumn.of(clock ? values.map(clock) : values, clock !== undefined) };
  });

  if (labelled.length > 0) notes.push(`Value labels became levels in ${showAll(labelled)}.`);
  if (partlyLabelled.length > 0) {
    notes.push(
      `Only some values have labels, so the numbers were kept, in ${list(partlyLabelled)}. ` +
        'List any that mean "no answer" in the option "missing".',
    );
  }
  if (file.guessedEncoding) {
    notes.push('Text was read as Windows-1252. If letters look wrong, set the option "encoding".');
  }
  return { rowCount: layout.rows, columns, source: { format: "stata", notes }, locate: locateRow };
}
