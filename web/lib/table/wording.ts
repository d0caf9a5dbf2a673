/** A user's value as it appears in a message: quoted if text, and never very long. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > 80 ? `${value.slice(0, 77)}...` : value);
  }
  if (Array.isArray(value)) {
    return `[${list(value.slice(0, 9).map((item) => (Array.isArray(item) ? "[...]" : show(item))))}]`;
  }
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function list(items: readonly string[], most = 8): string {
  const shown = items.slice(0, most).join(", ");
  return items.length > most ? `${shown}, ...` : shown;
}

export function showAll(values: readonly unknown[], most = 8): string {
  return list(values.slice(0, most + 1).map(show), most);
}

export function grouped(amount: number): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function count(amount: number, noun: string): string {
  return `${grouped(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

/** Edits, with a swap of neighbours counted as one. */
function editDistance(from: string, to: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let i = 1; i <= from.length; i++) {
    const current = [i];
    for (let j = 1; j <= to.length; j++) {
      const swapped = from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      current[j] = Math.min(
        previous[j] + 1,
        current[j - 1] + 1,
        previous[j - 1] + (from[i - 1] === to[j - 1] ? 0 : 1),
        swapped ? older[j - 2] + 1 : Infinity,
      );
    }
    [older, previous] = [previous, current];
  }
  return previous[to.length];
}

export function closest(word: string, choices: readonly string[]): string | undefined {
  const simplify = (text: string): string =>
    text
      .slice(0, 60)
      .toLowerCase()
      .replace(/[\s_-]/g, "");
  const wanted = simplify(word);
  let best: string | undefined;
  let least = Math.min(3, Math.floor(wanted.length / 3)) + 1;
  for (const choice of choices) {
    const distance = editDistance(wanted, simplify(choice));
    if (distance < least) [best, least] = [choice, distance];
  }
  return best;
}

/** A sentence that offers the nearest choice, or else lists them. */
export function suggest(word: string, choices: readonly string[], plural: string): string {
  const near = closest(word, choices);
  if (near !== undefined) return `Did you mean ${show(near)}?`;
  return `The ${plural} are ${showAll(choices, 30)}.`;
}
