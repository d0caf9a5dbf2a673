import { BnnwError } from "../../error.js";
import { show, showAll } from "../wording.js";
import { gunzip } from "./gzip.js";
import { unpackWhole } from "./inflate.js";
import { listZip, unpack, type ZipEntry } from "./zip.js";

export interface Unpacked {
  bytes: Uint8Array;
  note: string;
}

/** Folders, and what systems add to them. */
const CLUTTER = /\/$|(?:^|\/)(?:__MACOSX\/|\.[^./]|~\$|Thumbs\.db$|desktop\.ini$)/i;
/** What comes with a table: documents, pictures and programs. A name alone counts only for text. */
const COMPANION =
  /(?:^|\/)(?:read[-_ ]?me(?:[-_ ][^/.]*)?|licen[cs]e|citation)(?:\.txt)?$|\.(?:pdf|docx?|rtf|md|rst|cff|bib|html?|png|jpe?g|do|sps|sas|r|rmd|py|ipynb|log)$/i;

function refuse(message: string): never {
  throw new BnnwError("unreadable-file", message);
}

function onlyTable(files: ZipEntry[]): ZipEntry {
  const tables = files.length > 1 ? files.filter(({ name }) => !COMPANION.test(name)) : files;
  if (tables.length === 1) return tables[0];
  if (tables.length === 0) refuse("The zip archive holds no table. Choose another file.");
  const names = showAll(tables.map(({ name }) => name));
  refuse(
    `The zip archive holds several files: ${names}. Unpack it, and choose the one with the table.`,
  );
}

export async function unpackGzip(bytes: Uint8Array): Promise<Unpacked> {
  return { bytes: await gunzip(bytes), note: "The file was unpacked from gzip." };
}

/** The one table in an archive. Undefined for a workbook, which is an archive too. */
export async function unpackZip(bytes: Uint8Array): Promise<Unpacked | undefined> {
  const entries = listZip(bytes);
  if (entries.has("_rels/.rels") || entries.has("xl/workbook.xml")) return undefined;
  if (entries.has("mimetype") || entries.has("index/document.iwa")) {
    refuse("The file is an OpenDocument or Numbers file. Save it as .xlsx or CSV.");
  }
  const files = [...entries.values()].filter(({ name }) => !CLUTTER.test(name));
  const entry = onlyTable(files);
  const others = files.filter((file) => file !== entry).map(({ name }) => name);
  const passed = others.length > 0 ? ` Passed over as documents: ${showAll(others)}.` : "";
  return {
    bytes: await unpackWhole((take) => unpack(entry, take)),
    note: `The table is ${show(entry.name)}, the only one in the zip archive.${passed}`,
  };
}
