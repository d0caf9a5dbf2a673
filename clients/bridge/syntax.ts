// JavaScript's names and values, as Python and R write them.

export type Language = "python" | "r";

export const snakeCase = (name: string): string =>
  name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);

export const camelCase = (name: string): string =>
  name.replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());

const TOKENS: Record<Language, Record<string, string>> = {
  python: { true: "True", false: "False", null: "None", ",": ", " },
  r: { true: "TRUE", false: "FALSE", null: "NA", ",": ", ", "{": "list(", "}": ")", "]": ")" },
};

const TEXT = String.raw`"(?:[^"\\]|\\.)*"`;
const TOKEN = new RegExp(String.raw`(${TEXT}|\w+):\s*|${TEXT}|\w+|\s*[{}[\],]\s*`, "g");
const FLAT_LIST = new RegExp(String.raw`^\s*\[(?:${TEXT}|[^"[\]{])+\]`);

function keyIn(language: Language, key: string): string {
  const quoted = key.startsWith('"') ? key : `"${snakeCase(key)}"`;
  if (language === "python") return `${quoted}: `;
  return `${/^"[a-z]\w*"$/i.test(quoted) ? quoted.slice(1, -1) : quoted} = `;
}

/** Translates JSON, or a JavaScript literal from a comment. */
export function codeIn(language: Language, code: string): string {
  return code.replace(TOKEN, (spaced: string, key: string | undefined, at: number) => {
    const token = spaced.trim();
    if (key) return keyIn(language, key);
    if (token === "[" && language === "r") return FLAT_LIST.test(code.slice(at)) ? "c(" : "list(";
    if (Object.hasOwn(TOKENS[language], token)) return TOKENS[language][token];
    return /^[a-z]/.test(token) ? snakeCase(token) : token;
  });
}

export const EQUALS: Record<Language, string> = { python: "=", r: " = " };

/** Null leaves an option out. */
export function argumentsIn(language: Language, options: object): string {
  const written = (value: unknown): string =>
    value === null && language === "r" ? "NULL" : codeIn(language, JSON.stringify(value));
  return Object.entries(options)
    .map(([name, value]) => name + EQUALS[language] + written(value))
    .join(", ");
}
