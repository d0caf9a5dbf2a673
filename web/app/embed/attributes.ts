export type Attributes = [name: string, text: string][];

/** Our two for any element, then HTML's own. */
const RESERVED = (
  "theme compact accesskey autofocus class contenteditable dir draggable id inert is lang nonce " +
  "part popover role slot spellcheck style tabindex title translate"
).split(" ");

/** What handlers, frameworks and sites' builders add. */
const FOREIGN =
  /^(?:data-|aria-|item(?:id|prop|ref|scope|type)$|on(?:click|key|mouse|pointer|touch|focus|blur)|[^a-z])|:/;

export const isReserved = (name: string): boolean => RESERVED.includes(name) || FOREIGN.test(name);

/** One lesson has a setting called "hidden". With a number, the attribute is that. */
export const settingsOf = (element: Element): Attributes =>
  [...element.attributes]
    .filter(({ name, value }) => (name === "hidden" ? /^-?\d/.test(value) : !isReserved(name)))
    .map(({ name, value }) => [name, value]);

/** HTML ignores case in an attribute's name, so `sample-size` stands for `sampleSize`. */
export function nameFor(attribute: string, names: string[]): string | undefined {
  const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, "");
  return names.find((name) => plain(name) === plain(attribute));
}
