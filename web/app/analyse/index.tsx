import type { VNode } from "preact";
import { useExampleLink } from "./data/examples.js";
import { DataStep } from "./data/index.js";
import { QuestionStep } from "./question/index.js";
import { Results } from "./results/index.js";
import { useWorkspace } from "./use-workspace.js";
import type { Port } from "./worker/client.js";

export function Analyse({ startWorker }: { startWorker: () => Port }): VNode {
  const workspace = useWorkspace(startWorker);
  useExampleLink(workspace);
  const { table, analysis } = workspace.state;
  return (
    <div class="stack loose">
      <div class="stack tight">
        <h1>What did the treatment do?</h1>
        <p class="lead">
          Estimate a treatment's effect from a table of observations, adjusted for what else differs
          between the rows. It all runs in this browser: your data stays on your machine.
        </p>
      </div>
      <DataStep workspace={workspace} />
      {table && <QuestionStep workspace={workspace} table={table} />}
      {analysis && <Results workspace={workspace} analysis={analysis} />}
    </div>
  );
}
