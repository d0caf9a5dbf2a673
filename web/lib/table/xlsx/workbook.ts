import { BnnwError } from "../../error.js";
import { checkCellLength, checkShape } from "../limits.js";
import { listZip, type ZipEntry } from "../packed/zip.js";
import { type Shown, shownBy } from "../serial-dates.js";
import type { SheetContext } from "../sheets.js";
import { damagedWorkbook, decodeEntities, readXml } from "./xml.js";

export interface Sheet {
  name: string;
  hidden: boolean;
  entry: ZipEntry;
}

export interface Workbook extends SheetContext {
  sheets: Sheet[];
  entries: Entries;
}

type Entries = Map<string, ZipEntry>;
/** A part's relations by id: the last word of each one's type, and the part it points to. */
type Relations = Map<string, { type: string; entry: ZipEntry | undefined }>;

/** Of sheets, relations or styles. Excel itself stops at 65,490 styles. */
const MOST_ITEMS = 200_000;

const isSet = (attribute?: string): boolean => attribute === "1" || attribute === "true";

function checkItems(items: number): void {
  if (items > MOST_ITEMS) throw damagedWorkbook("it lists too many sheets or styles");
}

async function relationsOf(path: string, entries: Entries): Promise<Relations> {
  const relations: Relations = new Map();
  const list = entries.get(path.toLowerCase().replace(/[^/]*$/, "_rels/$&.rels"));
  if (!list) return relations;
  await readXml(list, {
    open(name, attributes) {
      if (name !== "Relationship") return;
      const { Id = "", Type = "", Target } = attributes();
      const entry = entries.get(resolvePath(path, decodeEntities(Target)).toLowerCase());
      relations.set(Id, { type: Type.slice(Type.lastIndexOf("/") + 1), entry });
      checkItems(relations.size);
    },
  });
  return relations;
}

function resolvePath(from: string, target: string): string {
  const steps = target.startsWith("/") ? [] : from.split("/").slice(0, -1);
  for (const step of target.split("/")) {
    if (step === "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

function partOfType(relations: Relations, type: string): ZipEntry | undefined {
  return [...relations.values()].find((relation) => relation.type === type)?.entry;
}

/** Gathers the text of a string made of runs, without its phonetic guides. */
export class RichText {
  private text = "";
  private inText = false;
  private inGuide = false;

  enter(name: string, inside: boolean): void {
    if (name === "t" || name === "v") this.inText = inside;
    else if (name === "rPh") this.inGuide = inside;
  }

  add(text: string): void {
    if (!this.inText || this.inGuide) return;
    this.text += text;
    checkCellLength(this.text.length, () => "of the workbook");
  }

  take(): string {
    const { text } = this;
    this.text = "";
    if (!text.includes("_x")) return text;
    return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number(`0x${code}`)));
  }
}

async function readStrings(entry: ZipEntry): Promise<string[]> {
  const strings: string[] = [];
  const rich = new RichText();
  await readXml(entry, {
    open: (name) => rich.enter(name, true),
    text: (text) => rich.add(text),
    close(name) {
      rich.enter(name, false);
      if (name === "si") checkShape(strings.push(rich.take()) / 100, 100);
    },
  });
  return strings;
}

async function readStyles(entry: ZipEntry): Promise<Shown[]> {
  const custom = new Map<string, string>();
  const styles: Shown[] = [];
  let list = "";
  await readXml(entry, {
    open(name, attributes) {
      if (name === "numFmts" || name === "cellXfs") list = name;
      if (list === "") return;
      const { numFmtId: id = "", formatCode } = attributes();
      if (name === "numFmt") custom.set(id, decodeEntities(formatCode).slice(0, 300));
      else if (name === "xf") styles.push(shownBy(id, custom.get(id)));
      checkItems(custom.size + styles.length);
    },
    close(name) {
      if (name === list) list = "";
    },
  });
  return styles;
}

/** The ranges of the sheet's tables that end in a row of totals. */
export async function totalledRanges({ entry }: Sheet, { entries }: Workbook): Promise<string[]> {
  const ranges: string[] = [];
  const related = [...(await relationsOf(entry.name, entries)).values()];
  const tables = related.flatMap(({ type, entry }) => (type === "table" && entry ? [entry] : []));
  for (const table of new Set(tables)) {
    await readXml(table, {
      open(name, attributes) {
        if (name !== "table") return;
        const { ref, totalsRowCount } = attributes();
        if (ref && isSet(totalsRowCount)) checkItems(ranges.push(ref));
      },
    });
  }
  return ranges;
}

export async function openWorkbook(bytes: Uint8Array): Promise<Workbook> {
  const entries = listZip(bytes);
  const main =
    partOfType(await relationsOf("", entries), "officeDocument") ?? entries.get("xl/workbook.xml");
  if (!main || !/workbook[^/]*\.xml$/i.test(main.name)) {
    throw new BnnwError(
      "unreadable-file",
      "The file is an Office document, but not an .xlsx workbook. Save the table as .xlsx or CSV.",
    );
  }
  const relations = await relationsOf(main.name, entries);
  const sheets: Sheet[] = [];
  let from1904 = false;
  let calculated = true;
  await readXml(main, {
    open(name, attributes) {
      if (name === "workbookPr") from1904 ||= isSet(attributes().date1904);
      if (name === "calcPr") calculated = !isSet(attributes().fullCalcOnLoad);
      if (name !== "sheet") return;
      const { name: title, state = "visible", ...others } = attributes();
      const id = Object.entries(others).find(([key]) => key.endsWith(":id"))?.[1];
      const relation = relations.get(id ?? "");
      if (!relation?.entry) throw damagedWorkbook("one of its sheets is missing");
      if (relation.type !== "worksheet") return;
      const hidden = state !== "visible";
      checkItems(sheets.push({ name: decodeEntities(title), hidden, entry: relation.entry }));
    },
  });
  if (sheets.length === 0) throw damagedWorkbook("it has no worksheet");
  const strings = partOfType(relations, "sharedStrings");
  const styles = partOfType(relations, "styles");
  return {
    sheets,
    strings: strings ? await readStrings(strings) : [],
    styles: styles ? await readStyles(styles) : [],
    from1904,
    calculated,
    entries,
  };
}
