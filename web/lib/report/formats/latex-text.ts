// Any text as LaTeX that prints it and does nothing else.
import { oneLine } from "../../present/text.js";

const COMMANDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  '"': "\\textquotedbl{}",
  "−": "$-$",
  "≤": "$\\le$",
  "≥": "$\\ge$",
  "∞": "$\\infty$",
  Λ: "$\\Lambda$",
  μ: "$\\mu$",
};

/** What pdfLaTeX's T1 and TS1 encodings hold, beyond ASCII. */
const ENCODED =
  /[\u00a0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e–—‘’“”•…€]/;

/** Prints a character where the engine and the font have it, and otherwise its code. */
export const CHARACTER_COMMAND = String.raw`\ifPDFTeX
  \usepackage[T1]{fontenc}
  \usepackage{lmodern}
  \DeclareRobustCommand{\bnnwchar}[1]{[U+#1]}
\else
  \usepackage{fontspec}
  \DeclareRobustCommand{\bnnwchar}[1]{\iffontchar\font"#1 \symbol{"#1}\else[U+#1]\fi}
\fi`;

function character(one: string, at: number, all: string[]): string {
  if (Object.hasOwn(COMMANDS, one)) return COMMANDS[one];
  if ("#$%&_{}".includes(one)) return `\\${one}`;
  // After a line break or an item these would be read as its argument.
  if ("[]*".includes(one)) return `{${one}}`;
  // Two of these make a ligature.
  if ("-,'".includes(one) && all[at + 1] === one) return `${one}\\kern0pt{}`;
  if (one <= "~" || ENCODED.test(one)) return one;
  return `\\bnnwchar{${one.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}}`;
}

/** A longer word may break anywhere, or it would run off the page. */
export const LONGEST_WORD = 20;

export function latexText(text: string): string {
  const word = (letters: string): string =>
    [...letters].map(character).join(letters.length > LONGEST_WORD ? "\\allowbreak{}" : "");
  return oneLine(text).normalize().split(" ").map(word).join(" ");
}
