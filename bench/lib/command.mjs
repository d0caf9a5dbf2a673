/** A mistake on the command line, or something missing that the user can supply. */
export class UsageError extends Error {}

/**
 * @param {string} flag
 * @param {string | undefined} text
 * @param {number} [least]
 */
export function wholeNumber(flag, text, least = 1) {
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new UsageError(`--${flag} is "${text}", and must be a whole number from ${least} up.`);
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
    throw new UsageError(`There is no "${name}". Choose from ${known}.`);
  });
  return [...new Set(chosen)];
}

/**
 * Runs a command, and reports a user's mistake without a stack trace.
 * @param {() => Promise<void>} main
 */
export async function runCommand(main) {
  try {
    await main();
  } catch (error) {
    const badFlag =
      error instanceof Error && "code" in error && /^ERR_PARSE_ARGS/.test(`${error.code}`);
    if (!(error instanceof UsageError) && !badFlag) throw error;
    console.error(error.message);
    process.exitCode = 2;
  }
}
