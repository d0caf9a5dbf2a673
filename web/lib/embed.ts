// The types of "bnnw/embed". Its code is in web/app/embed, since it is made of the page's parts.
import type { EstimateOptions } from "./options.js";
import type { EffectRow } from "./result/types.js";
import type { Data } from "./table/types.js";

export interface LessonSlider {
  label: string;
  hint?: string;
  min: number;
  max: number;
  step: number;
  /** Default `min`. */
  initial?: number;
}

/** A stream that follows from the lesson's seed, so that the same settings give the same sample. */
export interface LessonRandom {
  /** Strictly between 0 and 1. */
  uniform(): number;
  /** With mean 0 and standard deviation 1. */
  normal(): number;
  /** 1 with the given chance, otherwise 0. */
  bernoulli(chance: number): number;
}

export interface LessonDefinition<Slider extends string = string> {
  /** What `<bnnw-lesson name="...">` calls it. */
  name: string;
  title: string;
  story?: string;
  sliders?: Readonly<Record<Slider, LessonSlider>>;
  /** Draws a sample: an array of rows, or an object of columns. */
  draw(settings: Record<Slider, number>, random: LessonRandom): Data;
  /** The true effect of one level or dose against the reference, on the mean unless the study has none. */
  truth(
    settings: Record<Slider, number>,
    effect: Pick<EffectRow, "treatment" | "reference" | "estimand" | "at">,
  ): number;
  /** The roles of the columns, and any other options of `estimate`. */
  options: EstimateOptions | ((settings: Record<Slider, number>) => EstimateOptions);
  /** Paragraphs that follow the plots. */
  explanation?: readonly string[];
  /** An exercise, and what to look for in it. */
  question?: string;
  answer?: string;
}

/** Adds a lesson, or replaces the one of its name. Elements that wait for it then start. */
export declare function defineLesson<Slider extends string>(lesson: LessonDefinition<Slider>): void;
