import type { Remedy, Settings } from "bnnw";
import { writeValue } from "../lib/description/kinds.js";
import { OPTIONS, type OptionName } from "../lib/description/options.js";
import { applyRemedy } from "../lib/description/remedy.js";
import { shellWord } from "../lib/description/shell.js";
import { flagOf } from "./flags.js";

/** A remedy with the flags that bring it about. */
export function remedyText(remedy: Remedy, settings: Pick<Settings, "covariates">): string {
  const flags = Object.entries(applyRemedy({}, remedy, settings)).map(([name, value]) => {
    const text = writeValue(OPTIONS[name as OptionName].kind, value, ",");
    return `${flagOf(name)}${text.startsWith("-") ? "=" : " "}${shellWord(text)}`;
  });
  const dropped = remedy.unset ? [`no ${remedy.unset.map(flagOf).join(" or ")}`] : [];
  return `${remedy.label}: ${[...flags, ...dropped].join(" ")}`;
}
