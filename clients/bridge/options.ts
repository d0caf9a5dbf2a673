// Options between the clients' spelling and the package's, by the description alone.
import type { EstimateOptions } from "bnnw";
import { OPTIONS } from "../../web/lib/description/options.js";
import { isRecord, type Rule, type Rules } from "../../web/lib/table/rules.js";
import { camelCase, snakeCase } from "./syntax.js";

const RULES: Rules = Object.fromEntries(
  Object.entries(OPTIONS).map(([name, { kind }]) => [name, kind.rule]),
);

const fieldsOf = (rules: Rules, name: string): Rules | undefined =>
  Object.hasOwn(rules, name) ? rules[name].fields : undefined;

/** Null is how both languages leave an option out. */
export function withCamelKeys(options: object): Record<string, unknown> {
  const given = Object.entries(options).filter(([, value]) => value !== null);
  return Object.fromEntries(given.map(([name, value]) => [camelCase(name), value]));
}

function keysIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(keysIn);
  return isRecord(value) ? Object.keys(value) : [];
}

/** Makes a list of each lone value under this key, or under any key. */
function listed(value: unknown, key?: string): unknown {
  if (Array.isArray(value)) return value.map((item) => listed(item, key));
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).map(([name, item]) => [
    name,
    name === (key ?? name) ? [item].flat() : item,
  ]);
  return Object.fromEntries(entries);
}

/** R cannot tell one value from a list of one, so the option's rule says which was meant. */
function asMeant(value: unknown, rule: Rule): unknown {
  if (rule.fields && isRecord(value)) return toPackage(value, rule.fields);
  if (rule.accepts(value)) return value;
  const readings = [value, ...[...keysIn(value), undefined].map((key) => listed(value, key))];
  return readings.flatMap((reading) => [reading, [reading]]).find(rule.accepts) ?? value;
}

function toPackage(options: object, rules: Rules): object {
  const entries = Object.entries(withCamelKeys(options)).map(([name, value]) =>
    Object.hasOwn(rules, name) ? [name, asMeant(value, rules[name])] : [snakeCase(name), value],
  );
  return Object.fromEntries(entries);
}

/** Only converts. The package checks the values, so that all give the same messages. */
export const packageOptions = (options: object): EstimateOptions =>
  toPackage(options, RULES) as EstimateOptions;

/** Keys that no rule names are the user's columns, and stay as they are. */
export function clientOptions(options: object, rules = RULES): Record<string, unknown> {
  const entries = Object.entries(options).map(([name, value]) => {
    const fields = fieldsOf(rules, name);
    return [snakeCase(name), fields && isRecord(value) ? clientOptions(value, fields) : value];
  });
  return Object.fromEntries(entries);
}

const namesIn = (rules: Rules): string[] =>
  Object.entries(rules).flatMap(([name, { fields = {} }]) => [name, ...namesIn(fields)]);

const NAMES = new Set([...namesIn(RULES), "outcomeShare", "treatmentShare"]);

/** The package's messages name its options. */
export function inClientTerms(text: string, columns: string[]): string {
  return text.replace(/\b[a-z]+(?:[A-Z][a-z]+)+\b/g, (word) =>
    NAMES.has(word) && !columns.includes(word) ? snakeCase(word) : word,
  );
}
