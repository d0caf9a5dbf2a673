import { BnnwError } from "../error.js";
import { itemsOf, type Notation, type Reader } from "./kinds.js";

const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i;

function refuse(message: string): never {
  throw new BnnwError("invalid-option", message);
}

/** Reads what follows a flag of the command, or stands in an attribute of an element. */
export function readerFor(flag: string, { placeholder }: Notation, columns: string[]): Reader {
  const number = (text: string): number => {
    if (NUMBER.test(text.trim())) return Number(text);
    refuse(`${flag} has ${JSON.stringify(text)} where it needs a number, such as 5 or 0.25.`);
  };
  return {
    columns,
    number,
    numbers: (text) => itemsOf(text).map(number),
    json(text, example) {
      try {
        return JSON.parse(text);
      } catch {
        const forms = placeholder.replaceAll("|", ", or ");
        refuse(`${flag} takes ${forms} in quotes such as '${example}'.`);
      }
    },
    // The package finds the level that the text stands for.
    level: (text) => text,
    refuse: (problem) => refuse(`${flag} ${problem}`),
  };
}
