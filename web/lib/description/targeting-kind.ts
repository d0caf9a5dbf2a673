// The option `targeting`, which is written as "true", or as "cost=2,budget=0.3".
import type { TargetingOptions } from "../options.js";
import { either, finite, flag, group, isRecord, oneOf, rule } from "../table/rules.js";
import * as kinds from "./kinds.js";

const COSTS_EXAMPLE = '{"letter":1,"call":5}';
const isJson = (text: string): boolean => text.trimStart().startsWith("{");

const PARTS: Record<keyof TargetingOptions, kinds.Kind> = {
  cost: {
    rule: rule(`a finite number, or one for each level as in ${COSTS_EXAMPLE}`, (given) =>
      isRecord(given)
        ? Object.keys(given).length > 0 && Object.values(given).every(finite.accepts)
        : finite.accepts(given),
    ),
    placeholder: "N",
    read: (text, reader) => (isJson(text) ? reader.json(text, COSTS_EXAMPLE) : reader.number(text)),
  },
  budget: kinds.number(finite),
  depth: kinds.integer,
  prefer: { ...kinds.asWritten("WAY"), rule: oneOf("higher", "lower") },
  covariates: {
    ...kinds.columns,
    rule: rule(
      "a list of one or more covariates",
      (given) => kinds.columns.rule.accepts(given) && (given as string[]).length > 0,
    ),
  },
};

export type TargetingParts = Partial<Record<keyof TargetingOptions, string>>;

const PART = `(${Object.keys(PARTS).join("|")})=`;

/** Each part's own text. */
export function targetingParts(text: string): TargetingParts {
  const pieces = text.split(new RegExp(`(?:^|,) *${PART}`)).slice(1);
  return Object.fromEntries(pieces.flatMap((name, at) => (at % 2 ? [] : [[name, pieces[at + 1]]])));
}

export function targetingText(parts: TargetingParts): string {
  const given = Object.entries(parts).filter(([, text]) => text !== "");
  return given.map(([name, text]) => `${name}=${text}`).join(",") || "true";
}

const fields = Object.fromEntries(Object.entries(PARTS).map(([name, kind]) => [name, kind.rule]));

export const targeting: kinds.Kind = {
  rule: { ...either(flag, group(fields)), fields },
  placeholder: "[HOW]",
  read(given, reader) {
    if (/^(true|false)$/.test(given) || isJson(given)) return reader.json(given, '{"cost":2}');
    if (!new RegExp(`^${PART}`).test(given)) {
      const names = Object.keys(PARTS).join(", ");
      return reader.refuse(`stands alone, or with any of ${names}, as in cost=2,budget=0.3.`);
    }
    const parts = Object.entries(targetingParts(given)) as [keyof TargetingOptions, string][];
    return Object.fromEntries(parts.map(([name, text]) => [name, PARTS[name].read(text, reader)]));
  },
  write(given: boolean | TargetingOptions, comma: "," | ", ") {
    if (typeof given === "boolean") return String(given);
    const parts = Object.entries(given) as [keyof TargetingOptions, unknown][];
    const texts = parts.flatMap(([name, value]) =>
      value === undefined ? [] : [[name, kinds.writeValue(PARTS[name], value, comma)]],
    );
    return targetingText(Object.fromEntries(texts));
  },
  optionalValue: /^(true$|false$|\{|\w+=)/,
};
