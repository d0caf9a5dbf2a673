// What a teacher's lesson computes. It needs no page.
import { BnnwError, type EffectRow, estimate, type Result } from "bnnw";
import { leadingEffect, meanEffects } from "../../lib/description/effects.js";
import { formatNumber } from "../../lib/description/numbers.js";
import type { LessonDefinition, LessonSlider } from "../../lib/extras.js";
import {
  checkRules,
  either,
  finite,
  group,
  isRecord,
  listOf,
  Random,
  type Rules,
  rule,
  show,
  text,
} from "../../lib/extras.js";
import { covers } from "../learn/analyses.js";
import type { Experiment } from "../learn/experiment.js";
import type { Slider } from "../learn/settings.js";
import { isReserved } from "./attributes.js";

export interface Judged {
  effect: EffectRow;
  truth: number;
  /** Absent where that method cannot answer the question. */
  unadjusted: EffectRow | undefined;
}

export interface OwnFindings extends Judged {
  result: Result;
  /** For every level or dose. */
  all: Judged[];
}

const callable = rule("a function", (value) => typeof value === "function");
const SLIDER = { label: text, hint: text, min: finite, max: finite, step: finite, initial: finite };
const LESSON: Record<keyof LessonDefinition, Rules[string]> = {
  name: text,
  title: text,
  story: text,
  sliders: rule("an object with a slider under each name", isRecord),
  draw: callable,
  truth: callable,
  options: either(rule("an object", isRecord), callable),
  explanation: listOf(text, "paragraphs"),
  question: text,
  answer: text,
};

function refuse(message: string): never {
  throw new BnnwError("invalid-option", message);
}

function demand(given: object, names: string[], owner: string): void {
  const absent = names.filter((name) => Object(given)[name] === undefined);
  if (absent.length > 0) refuse(`${owner} needs ${absent.map(show).join(" and ")}.`);
}

function sliderOf(name: string, slider: LessonSlider): Slider {
  const owner = `The slider ${show(name)}`;
  if (/^(seed|name)$/.test(name) || isReserved(name.toLowerCase()))
    refuse(`${owner} needs another name: that one is taken.`);
  checkRules({ [name]: slider }, { [name]: group(SLIDER) }, "sliders.");
  demand(slider, ["label", "min", "max", "step"], owner);
  const { min, max, step, initial = min } = slider;
  const steps = (initial - min) / step;
  const isOnGrid = Math.abs(steps - Math.round(steps)) < 1e-6;
  if (!(step > 0 && min < max && initial >= min && initial <= max && isOnGrid)) {
    refuse(
      `${owner} must rise from "min" to "max" by a positive "step", and pass through "initial".`,
    );
  }
  return { ...slider, initial, format: (value) => String(value).replace("-", "−") };
}

export function ownExperiment(
  lesson: LessonDefinition,
): Experiment<Record<string, Slider>, OwnFindings> {
  checkRules(lesson, LESSON);
  demand(lesson, ["name", "title", "draw", "truth", "options"], "A lesson");
  const sliders = Object.entries(lesson.sliders ?? {});
  return {
    controls: Object.fromEntries(sliders.map(([name, slider]) => [name, sliderOf(name, slider)])),
    async run({ seed, ...settings }, job) {
      const data = lesson.draw(settings, new Random(seed));
      const asked =
        typeof lesson.options === "function" ? lesson.options(settings) : lesson.options;
      const options = { ...asked, ...job.options };
      const [result, plain] = await Promise.all([
        estimate(data, options),
        // Any fault of the sample's fails the other call too.
        estimate(data, { ...options, method: "unadjusted" }).catch(() => undefined),
      ]);
      const all = meanEffects(result).map((effect, row): Judged => {
        const { treatment, reference, estimand, at } = effect;
        const truth = lesson.truth(settings, { treatment, reference, estimand, at });
        if (!Number.isFinite(truth)) refuse(`"truth" gave ${show(truth)}, and must give a number.`);
        return { effect, truth, unadjusted: plain && meanEffects(plain)[row] };
      });
      const leading = leadingEffect(result);
      job.show({ ...(all.find(({ effect }) => effect === leading) ?? all[0]), result, all }, 1);
    },
    judge({ effect, truth, unadjusted }) {
      const distance = ({ estimate }: EffectRow): string =>
        formatNumber(Math.abs(estimate - truth), effect.stdError);
      const claimShows = covers(effect, truth);
      const sentences = [
        `The estimate is ${distance(effect)} from the true effect`,
        effect.stdError === null
          ? "."
          : `, and its interval ${claimShows ? "holds" : "misses"} it.`,
        unadjusted && ` The unadjusted one is ${distance(unadjusted)} from it.`,
      ];
      return { claimShows, text: sentences.join("") };
    },
  };
}
