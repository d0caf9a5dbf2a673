import { Failure } from "../../scripts/lib/process.mjs";

/**
 * @param {string} flag
 * @param {string | undefined} text
 * @param {number} [least]
 */
export function wholeNumber(flag, text, least = 1) {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new Failure(`--${flag} is "${text}", and must be a whole number from ${least} up.`);
}

/**
 * The entries that `names` ask for: each is a name, or the part of several before a hyphen.
 * @template {{ name: string }} Entry
 * @param {readonly Entry[]} entries
 * @param {readonly string[]} names
 */
export function chooseByName(entries, names) {
  const chosen = names.flatMap((name) => {
    const found = entries.filter((entry) => `${entry.name}-`.startsWith(`${name}-`));
    if (found.length > 0) return found;
    const known = entries.map((entry) => entry.name).join(", ");
    throw new Failure(`There is no "${name}". Choose from ${known}.`);
  });
  return [...new Set(chosen)];
}
