import { levelText, listed } from "../../description/effects.js";
import { ESTIMANDS, FURTHER_ESTIMANDS } from "../../description/estimands.js";
import { labelledRoles } from "../../description/labels.js";
import { isChance } from "../../description/scales.js";
import { keptText } from "../../description/selection.js";
import type { Level } from "../../options.js";
import type { Result } from "../../result/types.js";
import { given, list, type Section, section } from "../blocks.js";
import { amongOf, isAdjusted, textOf } from "../parts.js";
import type { Study, View } from "../view.js";

export function furtherEstimands({ settings }: Result): string[] {
  return FURTHER_ESTIMANDS.flatMap((estimand) => {
    const { option, quantity } = ESTIMANDS[estimand];
    const places = settings[option].map(levelText);
    if (places.length === 0) return [];
    const kind = estimand === "distribution" ? "distributional" : estimand;
    return `Further estimand: ${kind} treatment effects, on ${quantity(settings.outcome, null)}, at ${listed(places)}. They compare distributions, and are not effects on any one row.`;
  });
}

export function questionSection(view: View, study: Study): Section {
  const { result, source, effect } = view;
  const { settings, diagnostics } = result;
  const named = (name: string): string => {
    const [role] = labelledRoles(settings, [name]);
    return role ? `${name} (${role.label})` : name;
  };
  const arms: { treatment: Level | null }[] = result.firstStage
    ? result.responses
    : diagnostics.groups;
  const kind = {
    discrete: `with the levels ${listed([...new Set(arms.map(({ treatment }) => levelText(treatment ?? "")))])}`,
    continuous: "a continuous dose",
    mixed: "a dose, with a separate group at its lowest value",
  }[settings.treatmentType];
  const subjects = study.subjects?.(view);
  const kept = keptText(result);
  const population = given([
    subjects?.population ?? textOf(amongOf(result) ?? ["all rows"]),
    kept && `where ${kept}`,
    settings.frequency !== undefined &&
      `each standing for its count in ${named(settings.frequency)}`,
    settings.weights !== null && `weighted by ${named(settings.weights)}`,
  ]);
  const event = isChance(result) ? `, whose event is ${levelText(settings.event ?? 1)}` : "";
  const items = given([
    source && `Data: ${source}.`,
    `Population: ${population.join(", ")}.`,
    `Treatment: ${named(settings.treatment)}, ${subjects?.treatment ?? kind}.`,
    settings.outcomes
      ? `Outcomes: ${listed(settings.outcomes.map(named))}.`
      : `Outcome: ${named(settings.outcome)}${effect.category === undefined ? event : ", as the share of each category"}.`,
    ...study.estimands(view),
    `Adjusted for: ${isAdjusted(result) ? listed(settings.covariates.map(named)) : "nothing"}.`,
  ]);
  return section({ title: "Question", place: "background" }, list(items));
}
