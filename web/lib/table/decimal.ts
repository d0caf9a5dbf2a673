import { BnnwError } from "../error.js";
import { type DecimalMark, numberValue, splitNumber } from "./numbers.js";
import { COMMA, NUMBER, POINT, type RawColumn, WORD } from "./raw-column.js";
import { show } from "./wording.js";

export interface DecimalEvidence {
  /** The mark under which more of the column's cells are numbers. */
  mark?: DecimalMark;
  /** A cell such as 1,234 that is a number either way. */
  doubtful?: { row: number; text: string; separator: DecimalMark };
  /** That cell's separator looks like one between thousands. */
  looksGrouped?: boolean;
}

const other = (mark: DecimalMark): DecimalMark => (mark === "." ? "," : ".");

/** What a word says about the decimal mark: the only one that fits, that either does, or nothing. */
function wordVote(word: string): DecimalMark | "either" | undefined {
  const written = /[.,]/.test(word) ? splitNumber(word) : undefined;
  if (!written) return undefined;
  if (Number.isNaN(numberValue(written, ","))) return ".";
  return Number.isNaN(numberValue(written, ".")) ? "," : "either";
}

export function decimalEvidence(raw: RawColumn): DecimalEvidence {
  const wordVotes = raw.words.map(wordVote);
  const votes = { ".": 0, ",": 0, either: 0 };
  let firstDoubtful = -1;
  let smallWholes = 0;
  let largeWholes = 0;
  let endsInZero = false;
  for (let row = 0; row < raw.marks.length; row++) {
    const mark = raw.marks[row];
    const size = Math.abs(raw.values[row]);
    let vote = mark === WORD ? wordVotes[size] : undefined;
    if (mark >= POINT) {
      const doubtful = mark % POINT === 3 && size >= 1 && size < 1000;
      vote = doubtful ? "either" : mark >= COMMA ? "," : ".";
      endsInZero ||= doubtful && Math.round(size * 1000) % 10 === 0;
    } else if (mark === NUMBER) {
      if (size >= 1000) largeWholes++;
      else if (size > 0) smallWholes++;
    }
    if (vote === "either" && firstDoubtful < 0) firstDoubtful = row;
    if (vote === ".") votes["."]++;
    else if (vote) votes[vote]++;
  }
  const evidence: DecimalEvidence = {};
  if (firstDoubtful >= 0) {
    const text = raw.textAt(firstDoubtful);
    evidence.doubtful = { row: firstDoubtful, text, separator: text.includes(",") ? "," : "." };
  }
  // Beside a bare 950, "1,230" is grouped: fixed decimals would give 950,000 and trimmed ones 1,23.
  evidence.looksGrouped = smallWholes > 0 && !largeWholes && endsInZero;
  if (votes["."] + votes[","] > 0) evidence.mark = votes["."] >= votes[","] ? "." : ",";
  else if (evidence.looksGrouped && evidence.doubtful?.separator === ",") evidence.mark = ".";
  return evidence;
}

/**
 * The decimal mark of each column: by its own cells, else by the other columns, else by what is
 * usual beside this delimiter. A column that none of these settles is refused.
 */
export function chooseDecimals(
  columns: readonly { name: string; evidence: DecimalEvidence }[],
  delimiter: string | undefined,
  locate: (row: number) => string,
): DecimalMark[] {
  const seen = new Set(columns.flatMap(({ evidence }) => evidence.mark ?? []));
  const [shared] = seen.size === 1 ? seen : [];
  return columns.map(({ name, evidence: { mark, doubtful, looksGrouped } }) => {
    if (mark || !doubtful) return mark ?? shared ?? ".";
    const { separator, text, row } = doubtful;
    // Between commas, another column's "1,2" may be a list, and is too weak to make 1.234 a thousand.
    const contested = shared === "," && delimiter === "," && separator === ".";
    if (shared && !contested) return shared;
    const pointIsUsual = delimiter === "," || (separator === "." && delimiter !== ";");
    const suspect = contested || looksGrouped || (separator === "." && text.includes("€"));
    if (pointIsUsual && !suspect) return ".";
    const [asDecimal, asGrouped] = [separator, other(separator)].map((decimal) =>
      numberValue(splitNumber(text), decimal),
    );
    throw new BnnwError(
      "ambiguous-file",
      `Column ${show(name)} has ${show(text)} in ${locate(row)}, which could be ${asDecimal} or ` +
        `${asGrouped}. Set the reading option "decimal" to "${separator}" for the first or ` +
        `"${other(separator)}" for the second.`,
    );
  });
}
