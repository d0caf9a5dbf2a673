// The parts of a result that need the table again, and so are run on request.
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { METHOD_NAMES } from "../../../lib/description/choices.js";
import { Button, SelectField } from "../../components/index.js";
import { JobStatus } from "../job-status.js";
import type { Analysis } from "../model.js";
import { titleOf } from "../naming.js";
import type { Workspace } from "../workspace.js";

export interface ResultProps {
  analysis: Analysis;
  workspace: Workspace;
}

const ODDS = [1.25, 1.5, 2, 3];

interface RequestProps extends ResultProps {
  kind: "benchmark" | "odds" | "compare";
  done?: boolean;
  children: (disabled: boolean) => ComponentChildren;
}

function Request({ analysis, workspace, kind, done = false, children }: RequestProps): VNode {
  const hasData = workspace.holdsDataOf(analysis);
  return (
    <div class="row at-end screen-only">
      {children(done || !hasData || workspace.state.job !== null)}
      {!done && !hasData && (
        <span class="hint">This needs the table that the result came from.</span>
      )}
      <JobStatus workspace={workspace} kind={kind} />
    </div>
  );
}

export function Benchmarks(props: ResultProps): VNode {
  const { analysis, workspace } = props;
  const [chosen, setChosen] = useState<string>();
  // A request names columns as the table does.
  const { settings, sensitivity } = (workspace.state.analysis ?? analysis).result;
  const done = settings.benchmarks ?? [];
  const isNew = (name: string): boolean => !done.some((set) => set.length === 1 && set[0] === name);
  const strongest = sensitivity?.strongest.filter(isNew) ?? [];
  const others = settings.covariates.filter(isNew);
  const other = others.find((name) => name === chosen) ?? others[0];
  const title = (name: string): string => titleOf(analysis.naming, name);
  const measure = (names: string[]) =>
    workspace.deepen("benchmark", { benchmarks: [...done, ...names] });
  const offersStrongest = done.length === 0 && strongest.length > 0;

  return (
    <div class="stack">
      <div class="stack tight prose">
        <h3>Is that strong? Compare it with a covariate</h3>
        <p>
          A benchmark fits again without a covariate, to measure its two shares.
          {offersStrongest && (
            <>
              {" "}
              The strongest seem to be <bdi>{strongest.map(title).join(", ")}</bdi>.
            </>
          )}
        </p>
      </div>
      <Request {...props} kind="benchmark">
        {(disabled) => (
          <>
            {!offersStrongest && other !== undefined && (
              <div class="narrow">
                <SelectField
                  label="Another covariate"
                  choices={others.map((value) => ({ value, label: title(value) }))}
                  value={other}
                  onChange={setChosen}
                />
              </div>
            )}
            <Button
              disabled={disabled || other === undefined}
              onClick={() => measure(offersStrongest ? strongest : [other])}
            >
              {offersStrongest ? "Measure the strongest" : "Measure it"}
            </Button>
          </>
        )}
      </Request>
    </div>
  );
}

export function OddsBounds(props: ResultProps): VNode {
  const { analysis, workspace } = props;
  const done = Boolean(analysis.result.sensitivity?.bounds.length);
  return (
    <div class="stack">
      <div class="stack tight prose">
        <h3>By the odds of treatment</h3>
        <p>
          Suppose instead that a hidden confounder multiplies or divides a row's odds of treatment
          by at most some factor, whatever it does to the outcome. These bounds reach quantiles and
          thresholds too.
        </p>
      </div>
      <Request {...props} kind="odds" done={done}>
        {(disabled) => (
          <Button
            disabled={disabled}
            onClick={() => workspace.deepen("odds", { oddsBounds: ODDS })}
          >
            {done ? "Bounds found" : "Find the bounds"}
          </Button>
        )}
      </Request>
    </div>
  );
}

export function CompareAll(props: ResultProps): VNode {
  const done = props.analysis.comparisons.length + 1 >= METHOD_NAMES.length;
  return (
    <Request {...props} kind="compare" done={done}>
      {(disabled) => (
        <Button disabled={disabled} onClick={() => props.workspace.compare()}>
          {done ? "All methods compared" : "Compare all methods"}
        </Button>
      )}
    </Request>
  );
}
