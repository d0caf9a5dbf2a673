import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Notice } from "../components/index.js";
import type { Lesson, Place } from "../learn/lesson.js";
import { lessons as builtIn } from "../learn/lessons/index.js";
import { nameFor } from "./attributes.js";
import type { ElementProps } from "./element.js";

const lessons = new Map(builtIn.map((lesson) => [lesson.slug, lesson]));
const watchers = new Set<() => void>();

export function addLesson(lesson: Lesson): void {
  lessons.set(lesson.slug, lesson);
  for (const tell of watchers) tell();
}

function useRedraw(): () => void {
  const [, setCount] = useState(0);
  return () => setCount((count) => count + 1);
}

/** The attributes give the first settings, which Reset returns to. */
function Running(props: { lesson: Lesson; initial: string; compact: boolean }): VNode {
  const { lesson, initial, compact } = props;
  const changed = useRef("");
  const redraw = useRedraw();
  const place: Place = {
    read: () => changed.current || initial,
    write(query) {
      changed.current = query;
      redraw();
    },
    trouble: "An attribute could not be used",
  };
  const header = (
    <header class="lesson-header">
      <h2>{lesson.title}</h2>
    </header>
  );
  return (
    <div class="stack loose lesson">
      <lesson.Body header={header} place={place} compact={compact} />
    </div>
  );
}

export function EmbeddedLesson({ attributes, compact }: ElementProps): VNode {
  const redraw = useRedraw();
  useLayoutEffect(() => {
    watchers.add(redraw);
    return () => watchers.delete(redraw);
  }, []);
  const { name = "", ...settings } = Object.fromEntries(attributes);
  const lesson = lessons.get(name);
  if (!lesson) {
    return (
      <Notice tone="error" title={`There is no lesson "${name}"`}>
        Give the element one of these names: {[...lessons.keys()].join(", ")}. Or make your own with
        defineLesson, whose errors are in the browser's console.
      </Notice>
    );
  }
  const names = Object.keys(lesson.controls);
  const query = Object.entries(settings).map(([key, text]) => [nameFor(key, names) ?? key, text]);
  const initial = `${new URLSearchParams(query)}`;
  return <Running key={`${name}?${initial}`} lesson={lesson} initial={initial} compact={compact} />;
}
