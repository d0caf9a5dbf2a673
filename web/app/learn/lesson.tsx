import { BnnwError } from "bnnw";
import type { ComponentChildren, FunctionComponent, VNode } from "preact";
import { Button, Disclosure, Notice } from "../components/index.js";
import { ControlField, Status } from "./control-panel.js";
import { CausalDiagram, type Diagram } from "./diagram.js";
import type { Experiment } from "./experiment.js";
import { Explained } from "./explained.js";
import { type Controls, nextSeed, readSettings, type Settings, writeSettings } from "./settings.js";
import { useExperiment } from "./use-experiment.js";

/** Where a lesson's settings live, as a query: in the page's address, or in an element. */
export interface Place {
  read(): string;
  /** An empty query resets them. */
  write(query: string): void;
  /** Heads a list of settings that could not be used. */
  trouble: string;
  hint?: string;
}

interface BodyProps {
  header: VNode;
  place: Place;
  /** Leaves out what follows the first screen. */
  compact?: boolean;
}

export interface Lesson {
  slug: string;
  title: string;
  summary: string;
  controls: Controls;
  Body: FunctionComponent<BodyProps>;
  /** False when there is no further page on that side. */
  turnPage(place: Place, by: number): boolean;
}

interface Definition<Of extends Controls, Findings>
  extends Pick<Lesson, "slug" | "title" | "summary"> {
  story: string;
  diagram?(settings: Settings<Of>): Diagram;
  experiment: Experiment<Of, Findings>;
  /** A control whose choices a presenter's keys go through before they leave the lesson. */
  pagedBy?: keyof Of & string;
  /** What shares the first screen. Only `viewOnly` settings are sure to belong to the findings. */
  Stage: FunctionComponent<{ findings: Findings; settings: Settings<Of> }>;
  explanation: readonly string[];
  Details: FunctionComponent<{ findings: Findings }>;
  question?: string;
  answer?: string;
}

function Failure({ error }: { error: unknown }): VNode {
  const title = error instanceof BnnwError ? "The estimator gave no answer" : "This lesson stopped";
  return (
    <Notice tone="error" title={title}>
      {error instanceof Error ? error.message : String(error)}
    </Notice>
  );
}

function Question({ question, answer }: { question: string; answer?: string }): VNode {
  return (
    <section class="notice stack tight" aria-labelledby="lesson-question">
      <h2 id="lesson-question" class="eyebrow">
        Try this
      </h2>
      <p>
        <Explained>{question}</Explained>
      </p>
      {answer && (
        <Disclosure summary="What to look for">
          <p>
            <Explained>{answer}</Explained>
          </p>
        </Disclosure>
      )}
    </section>
  );
}

/** Gives a lesson its page: the text, the controls, and the running results. */
export function defineLesson<Of extends Controls, Findings>(
  definition: Definition<Of, Findings>,
): Lesson {
  const { slug, title, summary, experiment, pagedBy, Stage, Details, diagram, question } =
    definition;
  const { controls } = experiment;
  const read = (place: Place) => readSettings(controls, place.read());
  const change = (place: Place, name: string, value: number | string): void =>
    place.write(writeSettings({ ...read(place).settings, [name]: value }));

  function turnPage(place: Place, by: number): boolean {
    if (!pagedBy) return false;
    const control = controls[pagedBy];
    const pages = "choices" in control ? control.choices.map(({ value }) => value) : [];
    const page = pages[pages.indexOf(read(place).settings[pagedBy]) + by];
    if (page !== undefined) change(place, pagedBy, page);
    return page !== undefined;
  }

  function Body({ header, place, compact }: BodyProps): ComponentChildren {
    const { settings, problems } = read(place);
    const computed = Object.entries(settings).filter(([name]) => !controls[name]?.viewOnly);
    const [run, actions] = useExperiment<Findings>(
      (job) => experiment.run(settings, job),
      JSON.stringify(computed),
    );
    const { status, findings, outdated, error } = run;

    return (
      <>
        {problems.length > 0 && (
          <Notice tone="warning" title={place.trouble}>
            {problems.join(" ")}
          </Notice>
        )}
        <div class="lesson-screen">
          {header}
          <p class="lesson-story">
            <Explained>{definition.story}</Explained>
          </p>
          {diagram && <CausalDiagram {...diagram(settings)} />}
          <section class="card lesson-controls" aria-label="Settings">
            {Object.entries(controls).map(([name, control]) => (
              <ControlField
                key={name}
                control={control}
                value={settings[name]}
                onChange={(value) => change(place, name, value)}
              />
            ))}
            <div class="row">
              <Button
                small
                onClick={() => change(place, "seed", nextSeed(read(place).settings.seed))}
              >
                Draw new data
              </Button>
              <Button small kind="quiet" onClick={() => place.write("")}>
                Reset
              </Button>
            </div>
            <p class="lesson-keys">Page Down goes on. Esc exits.</p>
            <Status run={run} {...actions} />
          </section>
          <section class="card lesson-results" aria-labelledby="lesson-results">
            <h2 id="lesson-results" class="visually-hidden">
              Results
            </h2>
            {status === "failed" && <Failure error={error} />}
            {findings && (
              <div class="lesson-stage lesson-findings" aria-busy={outdated}>
                <p class="lesson-verdict">
                  <Explained>{experiment.judge(findings).text}</Explained>
                </p>
                <Stage findings={findings} settings={settings} />
              </div>
            )}
          </section>
        </div>
        {!compact && (
          <div class="lesson-reading">
            <div class="stack prose">
              {definition.explanation.map((paragraph) => (
                <p key={paragraph}>
                  <Explained>{paragraph}</Explained>
                </p>
              ))}
              <p class="hint">Press a dotted word for its meaning. {place.hint}</p>
            </div>
            {question && <Question question={question} answer={definition.answer} />}
          </div>
        )}
        {findings && !compact && (
          <div class="card stack loose lesson-findings" aria-busy={outdated}>
            <Details findings={findings} />
          </div>
        )}
      </>
    );
  }

  return { slug, title, summary, controls, Body, turnPage };
}
