// Defines <bnnw-lesson> and <bnnw-analysis>.
import type * as declared from "../../lib/extras.js";
import { EmbeddedAnalysis } from "./analysis.js";
import { defineElement } from "./element.js";
import { addLesson, EmbeddedLesson } from "./lesson.js";
import { ownLesson } from "./own-lesson.js";

export const defineLesson: typeof declared.defineLesson = (lesson) => addLesson(ownLesson(lesson));

/** False on a server, and where another copy of this code came first. */
export const isInCharge =
  typeof customElements !== "undefined" && !customElements.get("bnnw-lesson");

if (isInCharge) {
  defineElement("bnnw-lesson", EmbeddedLesson);
  defineElement("bnnw-analysis", EmbeddedAnalysis);
}
