export interface CodeBlock {
  language: string;
  code: string;
  /** Where `code` starts in the text. */
  offset: number;
}

const fenced = /^( *```(\w*).*\n)([\s\S]*?)^ *```$/gm;

export const codeBlocks = (text: string): CodeBlock[] =>
  [...text.matchAll(fenced)].map(({ 1: opening, 2: language, 3: code, index }) => ({
    language,
    code,
    offset: index + opening.length,
  }));

/** The targets of links and images. */
export function linksOf(text: string): string[] {
  const prose = text.replace(fenced, "").replace(/`[^`\n]*`/g, "");
  const links = prose.matchAll(/\]\(([^)\s]+)[^)]*\)|(?:src|href)="([^"]+)"|^\[.+\]: (\S+)/gm);
  return [...links].map((match) => match[1] ?? match[2] ?? match[3]);
}

/** The fragments that GitHub gives the headings. */
export const anchorsOf = (text: string): string[] =>
  [...text.replace(fenced, "").matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
