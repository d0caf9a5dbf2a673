import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { Notice, replaceHash, useHash } from "../components/index.js";
import { currentAddress, lessonAddress, overviewAddress } from "./address.js";
import type { Lesson, Place } from "./lesson.js";
import { lessons } from "./lessons/index.js";
import { PresentButton, usePresenterKeys } from "./presenting.js";
import "./styles/index.css";

function Overview({ unknown }: { unknown: string }): VNode {
  return (
    <>
      <p class="lead">
        Short lessons. Each runs the real estimator in your browser, on simulated data whose true
        effect is known, so you can see when it is right and when it is not.
      </p>
      {unknown && (
        <Notice tone="warning">There is no lesson "{unknown}". Choose one of these.</Notice>
      )}
      <ol class="lesson-list">
        {lessons.map(({ slug, title, summary }, index) => (
          <li key={slug} class="card stack tight">
            <p class="eyebrow">Lesson {index + 1}</p>
            <h2>
              <a href={lessonAddress(slug)}>{title}</a>
            </h2>
            <p>{summary}</p>
          </li>
        ))}
      </ol>
    </>
  );
}

function Neighbours({ index }: { index: number }): VNode {
  const [previous, next] = [lessons[index - 1], lessons[index + 1]];
  return (
    <nav class="row spread" aria-label="Lessons">
      <a href={previous ? lessonAddress(previous.slug) : overviewAddress}>
        {previous ? `Previous: ${previous.title}` : "All lessons"}
      </a>
      <a class="button primary" href={next ? lessonAddress(next.slug) : "#/"}>
        {next ? `Next: ${next.title}` : "Analyse your own data"}
      </a>
    </nav>
  );
}

function LessonPage({ index, header }: { index: number; header: VNode }): VNode {
  const lesson = lessons[index];
  const place: Place = {
    read: () => currentAddress().query,
    write: (query) => replaceHash(lessonAddress(lesson.slug, query)),
    trouble: "Part of this link could not be used",
    hint: "The page's address holds your settings: share it to share this view.",
  };
  usePresenterKeys((by) => {
    const neighbour = lessons[index + by];
    if (!lesson.turnPage(place, by) && neighbour) location.assign(lessonAddress(neighbour.slug));
  });
  return <lesson.Body header={header} place={place} />;
}

export function Learn(): VNode {
  useHash();
  const { slug, presenting } = currentAddress();
  const index = lessons.findIndex((candidate) => candidate.slug === slug);
  const lesson: Lesson | undefined = lessons[index];

  const heading = useRef<HTMLHeadingElement>(null);
  const shown = useRef(slug);
  useEffect(() => {
    // On the way out, the address is already another part's.
    if (!location.hash.startsWith(overviewAddress)) return;
    document.title = `${lesson?.title ?? "Learn"} · bnnw`;
    if (shown.current === slug) return;
    shown.current = slug;
    window.scrollTo(0, 0);
    heading.current?.focus({ preventScroll: true });
  }, [slug, lesson]);

  const title = (
    <h1 ref={heading} tabIndex={-1}>
      {lesson?.title ?? "Learn how it works"}
    </h1>
  );
  if (!lesson) {
    return (
      <div class="stack loose">
        {title}
        <Overview unknown={slug} />
      </div>
    );
  }

  const header = (
    <header class="lesson-header">
      <div>
        <p class="eyebrow">
          <a href={overviewAddress}>All lessons</a> · Lesson {index + 1} of {lessons.length}
        </p>
        {title}
      </div>
      <PresentButton presenting={presenting} />
    </header>
  );
  return (
    <div class={`stack loose lesson${presenting ? " presenting" : ""}`}>
      <LessonPage index={index} header={header} />
      <Neighbours index={index} />
    </div>
  );
}
