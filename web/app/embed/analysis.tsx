import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { plural } from "../../lib/description/effects.js";
import { Preview } from "../analyse/data/preview.js";
import { JobStatus } from "../analyse/job-status.js";
import { messageOf } from "../analyse/model.js";
import { QuestionStep } from "../analyse/question/index.js";
import { Results } from "../analyse/results/index.js";
import { Embedded } from "../analyse/step.js";
import { useWorkspace } from "../analyse/use-workspace.js";
import type { Port } from "../analyse/worker/client.js";
import { startSession } from "../analyse/worker/session.js";
import type { Workspace } from "../analyse/workspace.js";
import { Disclosure, Notice } from "../components/index.js";
import type { ElementProps } from "./element.js";
import { formFrom, readOptionsOf } from "./question.js";

/** A worker of its own would have a pool of its own. Here it shares the lessons'. */
function inThisThread(): Port {
  const port: Port = {
    onmessage: null,
    postMessage: startSession((data) => port.onmessage?.(new MessageEvent("message", { data }))),
    terminate() {
      port.onmessage = null;
    },
  };
  return port;
}

async function fileOf(host: HTMLElement, signal: AbortSignal): Promise<File> {
  const source = host.getAttribute("src");
  if (source === null) {
    const text = host.querySelector("script")?.textContent;
    if (text) return new File([text.trim().replace(/^ +/gm, "")], "table");
    throw new Error('Give its address in "src", or put it in a <script type="text/csv"> inside.');
  }
  const response = await fetch(source, { signal }).catch(() => undefined);
  if (response?.ok)
    return new File(
      [await response.blob()],
      source
        .replace(/^data:.*/s, "table")
        .replace(/[?#].*/, "")
        .replace(/.*\//, ""),
    );
  throw new Error(
    response
      ? `"${source}" gave status ${response.status}. Check the address.`
      : `"${source}" could not be fetched. Serve it from this page's origin, or with CORS. In a ` +
          'page that is opened as a file, put the table in a <script type="text/csv"> inside.',
  );
}

/** Reads the table and fills in the form. True if that makes a question. */
async function open(
  workspace: Workspace,
  props: ElementProps,
  signal: AbortSignal,
): Promise<boolean> {
  const readOptions = readOptionsOf(props.attributes);
  await workspace.load({ kind: "file", file: await fileOf(props.host, signal), readOptions });
  const { table, ending } = workspace.state;
  if (!table) throw new Error(ending?.error ?? "");
  const { form, isAsked } = formFrom(props.attributes, table.columns);
  workspace.edit(form);
  return isAsked;
}

function Running(props: ElementProps): VNode {
  const workspace = useWorkspace(inThisThread);
  const [opened, setOpened] = useState<{ isAsked: boolean } | { failure: string }>();
  useEffect(() => {
    const controller = new AbortController();
    open(workspace, props, controller.signal).then(
      (isAsked) => {
        setOpened({ isAsked });
        if (isAsked && !controller.signal.aborted) workspace.estimate();
      },
      (error) => setOpened({ failure: messageOf(error) }),
    );
    return () => {
      controller.abort();
      workspace.cancel();
    };
  }, []);

  const { table, analysis } = workspace.state;
  if (opened && "failure" in opened) {
    return (
      <Notice tone="error" title="The table could not be analysed">
        {opened.failure}
      </Notice>
    );
  }
  if (!opened || !table) return <p role="status">Reading the table…</p>;
  const question = <QuestionStep workspace={workspace} table={table} />;
  const size = `${plural(table.rowCount, "row")} and ${plural(table.columns.length, "column")}`;
  return (
    <div class="stack embedded-analysis">
      <div class="stack tight">
        {/* First, so that the question's own status takes over the job's reports when it shows. */}
        <div class="own-status">
          <JobStatus workspace={workspace} kind="estimate" />
        </div>
        <Disclosure summary={`The table: ${size}`}>
          <Preview columns={table.columns} />
          <p class="hint">{table.reading?.notes.join(" ")}</p>
        </Disclosure>
        {opened.isAsked ? (
          <Disclosure summary="Change the question">{question}</Disclosure>
        ) : (
          question
        )}
      </div>
      {analysis && <Results workspace={workspace} analysis={analysis} />}
    </div>
  );
}

export function EmbeddedAnalysis(props: ElementProps): VNode {
  return (
    <Embedded.Provider value={true}>
      <Running key={JSON.stringify(props.attributes)} {...props} />
    </Embedded.Provider>
  );
}
