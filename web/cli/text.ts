const LINE_WIDTH = 100;

/** Escapes whatever could move the cursor, colour the screen or reorder a line. */
export function safe(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Breaks a long line at spaces, and indents the lines that follow. */
export function wrap(text: string, indent: number): string {
  const lines = [""];
  for (const word of text.split(/(?= )/)) {
    const last = lines.length - 1;
    if (lines[last].length + word.length <= LINE_WIDTH || last + lines[0].length === 0) {
      lines[last] += word;
    } else lines.push(" ".repeat(indent) + word.trimStart());
  }
  return lines.join("\n");
}
