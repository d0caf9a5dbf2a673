import { BnnwError } from "bnnw";
import type { ComponentChildren, FunctionComponent, VNode } from "preact";
import {
  Button,
  ChoiceField,
  Disclosure,
  Notice,
  ProgressBar,
  replaceHash,
  SliderField,
  useHash,
} from "../components/index.js";
import { currentAddress, lessonAddress } from "./address.js";
import {
  type Control,
  type Controls,
  nextSeed,
  readSettings,
  type Settings,
  writeSettings,
} from "./settings.js";
import { type Experiment, type Job, useExperiment } from "./use-experiment.js";

export interface Lesson {
  slug: string;
  title: string;
  summary: string;
  Body: FunctionComponent;
}

interface Definition<Of extends Controls, Findings> extends Omit<Lesson, "Body"> {
  introduction: readonly string[];
  controls: Of;
  run(settings: Settings<Of>, job: Job<Findings>): Promise<void>;
  /** Only the `viewOnly` settings are sure to belong to the findings. */
  View: FunctionComponent<{ findings: Findings; settings: Settings<Of> }>;
  question: string;
  answer: string;
}

interface ControlFieldProps {
  control: Control;
  value: number | string;
  onChange: (value: number | string) => void;
}

function ControlField({ control, value, onChange }: ControlFieldProps): VNode {
  if ("choices" in control) return <ChoiceField {...control} value={value} onChange={onChange} />;
  return <SliderField {...control} value={Number(value)} onChange={onChange} />;
}

interface StatusProps {
  experiment: Experiment<unknown>;
  stop: () => void;
  restart: () => void;
}

const STATUS_LABELS = {
  running: "Estimating…",
  stopped: "Stopped",
  done: "Finished",
  failed: "No estimate",
};

function Status({ experiment: { status, fraction }, stop, restart }: StatusProps): VNode {
  const running = status === "running";
  return (
    <div class="row">
      <ProgressBar label={STATUS_LABELS[status]} fraction={fraction} />
      <Button small disabled={status === "done"} onClick={running ? stop : restart}>
        {running || status === "done" ? "Stop" : "Restart"}
      </Button>
    </div>
  );
}

function Failure({ error }: { error: unknown }): VNode {
  const title = error instanceof BnnwError ? "The estimator gave no answer" : "This lesson stopped";
  return (
    <Notice tone="error" title={title}>
      {error instanceof Error ? error.message : String(error)}
    </Notice>
  );
}

function Question({ question, answer }: { question: string; answer: string }): VNode {
  return (
    <section class="notice stack tight" aria-labelledby="lesson-question">
      <h2 id="lesson-question" class="eyebrow">
        Try this
      </h2>
      <p>{question}</p>
      <Disclosure summary="What to look for">
        <p>{answer}</p>
      </Disclosure>
    </section>
  );
}

/** Gives a lesson its page: the text, controls that live in the address, and the running results. */
export function defineLesson<Of extends Controls, Findings>(
  definition: Definition<Of, Findings>,
): Lesson {
  const { slug, title, summary, controls, View } = definition;
  const read = () => readSettings(controls, currentAddress().query);
  const change = (name: string, value: number | string): void =>
    replaceHash(lessonAddress(slug, writeSettings({ ...read().settings, [name]: value })));

  function Body(): ComponentChildren {
    useHash();
    const { settings, problems } = read();
    const computed = Object.entries(settings).filter(([name]) => !controls[name]?.viewOnly);
    const [experiment, actions] = useExperiment<Findings>(
      (job) => definition.run(settings, job),
      JSON.stringify(computed),
    );
    const { status, findings, outdated, error } = experiment;

    return (
      <>
        <div class="lesson-opening">
          <div class="stack prose">
            {definition.introduction.map((paragraph) => (
              <p key={paragraph}>{paragraph}</p>
            ))}
          </div>
          <Question question={definition.question} answer={definition.answer} />
        </div>
        {problems.length > 0 && (
          <Notice tone="warning" title="Part of this link could not be used">
            {problems.join(" ")}
          </Notice>
        )}
        <div class="lesson-layout">
          <section class="card stack lesson-controls" aria-label="Settings">
            {Object.entries(controls).map(([name, control]) => (
              <ControlField
                key={name}
                control={control}
                value={settings[name]}
                onChange={(value) => change(name, value)}
              />
            ))}
            <div class="row">
              <Button onClick={() => change("seed", nextSeed(read().settings.seed))}>
                Draw new data
              </Button>
              <Button kind="quiet" onClick={() => replaceHash(lessonAddress(slug))}>
                Reset
              </Button>
            </div>
            <p class="hint">
              The page's address holds these settings. Share it to share this view.
            </p>
          </section>
          <section class="card stack lesson-results" aria-labelledby="lesson-results">
            <h2 id="lesson-results" class="visually-hidden">
              Results
            </h2>
            <Status experiment={experiment} {...actions} />
            {status === "failed" && <Failure error={error} />}
            {findings && (
              <div class="stack loose lesson-findings" aria-busy={outdated}>
                <View findings={findings} settings={settings} />
              </div>
            )}
          </section>
        </div>
      </>
    );
  }

  return { slug, title, summary, Body };
}
