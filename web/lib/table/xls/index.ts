import type { RawTable } from "../assemble.js";
import { knownEncoding } from "../binary/code-pages.js";
import { Cursor } from "../binary/cursor.js";
import { Grid } from "../grid.js";
import { checkShape } from "../limits.js";
import { shownBy } from "../serial-dates.js";
import { readChosenSheet, type SheetContext } from "../sheets.js";
import type { ReadOptions } from "../types.js";
import { refusePassword, workbookStream } from "./compound.js";
import { RECORD, Records } from "./records.js";
import { readSheet } from "./sheet.js";

interface Workbook extends SheetContext {
  sheets: { name: string; hidden: boolean; start: number }[];
}

const EXCEL_97 = 0x600;
const WORKSHEET = 0;
/** Of sheets or styles. */
const MOST_ITEMS = 65_536;

/** The records before the first sheet. */
function readWorkbookRecords(records: Records): Workbook {
  const { stream } = records;
  if (records.next() !== RECORD.begin) throw stream.damaged("it does not start as a workbook does");
  records.unicode = records.body.unsigned(2) >= EXCEL_97;
  const book: Workbook = {
    sheets: [],
    strings: [],
    styles: [],
    from1904: false,
    calculated: false,
  };
  const formats = new Map<number, string>();
  const styles: number[] = [];
  for (let type = records.next(); type !== RECORD.end; type = records.next()) {
    const { body } = records;
    if (type === RECORD.password) refusePassword();
    else if (type === RECORD.codePage) stream.encoding ??= knownEncoding(body.unsigned(2));
    else if (type === RECORD.calculatedBy) book.calculated = true;
    else if (type === RECORD.dateMode) book.from1904 = body.unsigned(2) === 1;
    else if (type === RECORD.format)
      formats.set(body.unsigned(2), records.text(records.unicode ? 2 : 1));
    else if (type === RECORD.style) styles.push(body.seek(2).unsigned(2));
    else if (type === RECORD.sheet) {
      const [start, visibility, kind] = [4, 1, 1].map((length) => body.unsigned(length));
      if (kind === WORKSHEET)
        book.sheets.push({ name: records.text(1), hidden: (visibility & 3) > 0, start });
    } else if (type === RECORD.sharedStrings) {
      for (let left = body.seek(4).unsigned(4); left > 0 && records.hasMore(); left--) {
        checkShape(book.strings.push(records.text(2)) / 100, 100);
      }
    }
    if (styles.length + book.sheets.length > MOST_ITEMS)
      throw stream.damaged("it lists too many sheets or styles");
  }
  if (book.sheets.length === 0) throw stream.damaged("it has no worksheet");
  book.styles = styles.map((id) => shownBy(id, formats.get(id)));
  return book;
}

export function readOldWorkbook(bytes: Uint8Array, options: ReadOptions): Promise<RawTable> {
  const stream = workbookStream(new Cursor(bytes, ".xls workbook"));
  stream.encoding = options.encoding;
  const records = new Records(stream);
  const book = readWorkbookRecords(records);
  return readChosenSheet("xls", book.sheets, options, ({ start }, source) => {
    stream.seek(start);
    return readSheet(records, book, new Grid(options, source));
  });
}
