import { BnnwError } from "../error.js";
import { show, showAll, suggest } from "./wording.js";

/** What an option may hold. `fields` are the rules for an object given in its place. */
export interface Rule {
  expects: string;
  accepts: (value: unknown) => boolean;
  fields?: Rules;
}

export type Rules = Readonly<Record<string, Rule>>;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function rule(expects: string, accepts: Rule["accepts"]): Rule {
  return { expects, accepts };
}

export function oneOf(...choices: readonly unknown[]): Rule {
  const expects = choices.length === 1 ? show(choices[0]) : `one of ${showAll(choices)}`;
  return rule(expects, (value) => choices.includes(value));
}

export function either(...rules: Rule[]): Rule {
  return rule(rules.map(({ expects }) => expects).join(", or "), (value) =>
    rules.some(({ accepts }) => accepts(value)),
  );
}

export function listOf(item: Rule, plural: string): Rule {
  return rule(
    `a list of ${plural}`,
    (value) => Array.isArray(value) && Array.from(value).every(item.accepts),
  );
}

export function group(fields: Rules): Rule {
  return { expects: "an object of settings", accepts: isRecord, fields };
}

export const text = rule("text", (value) => typeof value === "string");
export const flag = rule("true or false", (value) => typeof value === "boolean");
export const finite = rule("a finite number", Number.isFinite);
export const whole = rule("a whole number", Number.isSafeInteger);

/** Refuses unknown keys and values of the wrong kind. `undefined` counts as left out. */
export function checkRules(options: unknown, rules: Rules, prefix = ""): void {
  if (!isRecord(options)) {
    throw new BnnwError("invalid-option", `The options must be an object, not ${show(options)}.`);
  }
  for (const [key, value] of Object.entries(options)) {
    const found = Object.hasOwn(rules, key) ? rules[key] : undefined;
    if (!found) {
      const hint = suggest(key, Object.keys(rules), "options");
      throw new BnnwError("unknown-option", `There is no option ${show(prefix + key)}. ${hint}`);
    }
    if (value === undefined) continue;
    if (!found.accepts(value)) {
      throw new BnnwError(
        "invalid-option",
        `The option "${prefix}${key}" must be ${found.expects}, not ${show(value)}.`,
      );
    }
    if (found.fields && isRecord(value)) checkRules(value, found.fields, `${prefix}${key}.`);
  }
}
