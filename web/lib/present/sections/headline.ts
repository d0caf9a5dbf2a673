// The sentences from which a study makes its headline.
import { METHODS } from "../../description/choices.js";
import { pValueText } from "../../description/curve.js";
import { confidenceText, levelText } from "../../description/effects.js";
import { labelledRoles, namingIn } from "../../description/labels.js";
import { formatNumber } from "../../description/numbers.js";
import { inPercent } from "../../description/percent.js";
import { ratioName, ratioText } from "../../description/ratios.js";
import { isChance } from "../../description/scales.js";
import { keptText } from "../../description/selection.js";
import { clarityOf } from "../../description/verdict.js";
import type { Level } from "../../options.js";
import { aside, type Block, joined, named, paragraph, type Span } from "../blocks.js";
import { amongOf, amountOf, nameSpan, quantityOf } from "../parts.js";
import type { View } from "../view.js";

/** The effect in a sentence that ends "assuming that" and `assumed`, and what its names stand for. */
export function effectSentence({ result, effect }: View, assumed: string): Block[] {
  const { settings } = result;
  const { name, unit } = namingIn(settings, settings.treatment);
  const level = (value: Level): Span =>
    nameSpan(levelText(value) + (unit && typeof value === "number" ? ` ${unit}` : ""));
  const [among, kept] = [amongOf(result), keptText(result)];
  const who = kept ? [...(among ?? ["rows"]), `${among ? "," : ""} where ${kept}`] : among;
  const { curve, degree } = settings;
  const polynomial = degree === 1 ? "a straight line" : `a curve of degree ${degree}`;
  const shape = curve === "spline" ? "the response is smooth" : `${polynomial} fits the response`;
  const spans: Span[] = [
    ...(who ? ["Among ", ...who, ", setting "] : ["Setting "]),
    ...[nameSpan(name), " to ", level(effect.treatment), " rather than ", level(effect.reference)],
    ...[" changes ", ...quantityOf(result), " by an estimated ", ...amountOf(result, effect), ", "],
    {
      text: `assuming that ${assumed}${degree === null ? "" : `, and that ${shape}`}.`,
      style: "assumption",
    },
  ];
  const labels = labelledRoles(settings).map((role) => `${role.name}: ${role.label}`);
  return [{ kind: "lead", spans }, ...aside(labels.join(" · "))];
}

/** The two risks or means that the headline compares, and how many times the one is the other. */
export function ratioFinding({ result, effect }: View): Block[] {
  const { settings, ratios: all = [] } = result;
  const ratios = all
    .filter(({ treatment }) => treatment === effect.treatment)
    .map((row, at) => {
      const { estimate, limits } = ratioText(result, row);
      const lead = at === 0 ? `${confidenceText(settings)} interval ` : "";
      const interval = limits ? ` (${lead}${limits.join(" to ")})` : "";
      const article = row.measure === "odds-ratio" ? "an" : "a";
      return `${article} ${ratioName(result, row.measure)} of ${estimate}${interval}`;
    });
  if (ratios.length === 0 && !isChance(result)) return [];
  const means = inPercent(result, result.responses).filter(({ estimand }) => estimand === "mean");
  const { unit } = namingIn(settings, settings.outcome);
  const [noun, suffix] = isChance(result) ? ["risk", "%"] : ["mean", unit && ` ${unit}`];
  const [{ stdError }] = inPercent(result, [effect]);
  const [own, reference] = [effect.treatment, effect.reference].map((level) => {
    const row = means.find(({ treatment }) => treatment === level);
    const { name } = namingIn(settings, settings.treatment);
    return (
      row && `${formatNumber(row.estimate, stdError)}${suffix} with ${name} = ${levelText(level)}`
    );
  });
  if (!own || !reference) return [];
  const relative = ratios.length > 0 ? `: ${ratios.join(", and ")}` : "";
  return named("ratios", paragraph(`The ${noun} would be ${own} and ${reference}${relative}.`));
}

const STEADY_REPEATS = 10;

/** Whether the interval leaves out zero, in words that do not hang on the seed. */
export function clarityFinding({ result, effect }: View): Block[] {
  const clarity = clarityOf(result, effect);
  if (clarity === null) return [];
  const { method, repeats, confidence, outcomes } = result.settings;
  const isOneOfSeveral = outcomes !== undefined || effect.category !== undefined;
  if (isOneOfSeveral && clarity !== "unclear" && (effect.adjustedPValue ?? 0) > 1 - confidence) {
    const chance =
      "Among this many outcomes, chance alone could give such an effect: its adjusted p-value is";
    return named("clarity", paragraph(`${chance} ${pValueText(effect.adjustedPValue ?? 0)}.`));
  }
  const direction = effect.estimate > 0 ? "an increase" : "a decrease";
  const text = {
    clear: `The interval is well clear of zero: it points to ${direction}.`,
    edge: `This is near the edge. The interval ends so close to zero that another seed could put it on either side: take it as weak evidence of ${direction}.`,
    unclear: "The interval includes zero: these data do not settle whether these two differ.",
  }[clarity];
  const steadier = {
    label: `Average ${STEADY_REPEATS} fold splits`,
    set: { repeats: STEADY_REPEATS },
  };
  const canSteady = clarity === "edge" && METHODS[method].usesFolds && repeats < STEADY_REPEATS;
  return joined(
    named("clarity", paragraph(text)),
    canSteady && { kind: "offer", remedies: [steadier] },
  );
}
