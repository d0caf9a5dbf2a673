import type { RefObject, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, Notice, ProgressBar } from "../components/index.js";
import { EarlyEstimate } from "./early-estimate.js";
import type { Job, JobKind } from "./job.js";
import type { Workspace } from "./workspace.js";

/** Milliseconds within which work ends without the page having to move. */
const SHORT_WAIT = 500;

const FAILURES: Record<JobKind, string> = {
  read: "The table could not be read",
  open: "The analysis could not be opened",
  estimate: "The effect could not be estimated",
  remedy: "The changed question could not be answered",
  compare: "The methods could not be compared",
  benchmark: "The covariates could not be measured",
  odds: "The bounds could not be found",
};

/** Brings an element into view after a wait: a file can be dropped far from where its news is. */
function useReveal(subject: unknown, milliseconds: number): RefObject<HTMLDivElement | null> {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!subject) return;
    const reveal = (): void => element.current?.scrollIntoView({ block: "nearest" });
    const timer = setTimeout(reveal, milliseconds);
    return () => clearTimeout(timer);
  }, [subject, milliseconds]);
  return element;
}

function Running({ job, onCancel }: { job: Job; onCancel: () => void }): VNode {
  const [, setReports] = useState(0);
  const box = useReveal(["read", "open", "remedy"].includes(job.kind), SHORT_WAIT);
  const starter = useRef(document.activeElement);
  useLayoutEffect(() => {
    job.onReport = () => setReports((count) => count + 1);
  }, [job]);

  const cancel = (): void => {
    if (starter.current instanceof HTMLElement) starter.current.focus();
    onCancel();
  };
  return (
    <div class="job" ref={box}>
      <ProgressBar label={job.label} fraction={job.fraction} />
      <Button onClick={cancel}>Cancel</Button>
      <EarlyEstimate early={job.early} />
    </div>
  );
}

/** The progress of one kind of work, or how it failed. */
export function JobStatus(props: { workspace: Workspace; kind: JobKind }): VNode | null {
  const { workspace, kind } = props;
  const { job, ending } = workspace.state;
  const box = useReveal(kind !== "estimate" && ending, 0);
  if (job?.kind === kind) return <Running job={job} onCancel={() => workspace.cancel()} />;
  if (ending?.kind !== kind) return null;
  if (ending.error === null) {
    return (
      <p class="hint" role="status">
        Cancelled.
      </p>
    );
  }
  return (
    <div class="full-row" ref={box}>
      <Notice tone="error" title={FAILURES[kind]}>
        <div class="row spread">
          <p class="message">{ending.error}</p>
          {ending.remedies.map((remedy) => (
            <Button key={remedy.label} small onClick={() => workspace.mend(remedy)}>
              {remedy.label}
            </Button>
          ))}
          <Button small onClick={() => workspace.dismiss()}>
            Dismiss
          </Button>
        </div>
      </Notice>
    </div>
  );
}
