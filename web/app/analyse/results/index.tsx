// The presenter's sections, with the page's controls around them.
import type { Level, Remedy } from "bnnw";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useErrorBoundary, useMemo, useState } from "preact/hooks";
import { hasLogDoses } from "../../../lib/description/curve.js";
import { present } from "../../../lib/present/index.js";
import { Button, CheckboxField, Disclosure, Notice } from "../../components/index.js";
import { ExportPanel } from "../export/panel.js";
import { JobStatus } from "../job-status.js";
import { messageOf, sourceName } from "../model.js";
import { presented } from "../naming.js";
import { Step } from "../step.js";
import { Around, Blocks, type Surroundings } from "./blocks.js";
import { Explorer } from "./explorer.js";
import { Benchmarks, CompareAll, OddsBounds, type ResultProps } from "./requests.js";
import { SettingsList } from "./settings-list.js";
import { Remedies } from "./warnings.js";

function Card({ title, children }: { title: string; children: ComponentChildren }): VNode {
  return (
    <section class="card stack" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

function Sections({ analysis: computed, workspace }: ResultProps): VNode {
  const { form, job } = workspace.state;
  const { naming } = form;
  const analysis = useMemo(() => presented({ ...computed, naming }), [computed, naming]);
  const source = sourceName(analysis.source);
  const [chosen, setChosen] = useState<Record<string, Level>>({});
  const { view, sections } = useMemo(
    () => present(analysis.result, { ...analysis, source, chosen }),
    [analysis, chosen],
  );
  const placed = (place: string) => sections.filter((section) => section.place === place);
  const [wantsLog, setWantsLog] = useState(false);
  const around: Surroundings = {
    controls: {
      "dose-axis": (
        <CheckboxField label="Logarithmic dose axis" value={wantsLog} onChange={setWantsLog} />
      ),
      confounder: <Explorer view={view} />,
      benchmarks: <Benchmarks analysis={analysis} workspace={workspace} />,
      odds: <OddsBounds analysis={analysis} workspace={workspace} />,
      compare: <CompareAll analysis={analysis} workspace={workspace} />,
    },
    doseAxis: wantsLog && hasLogDoses(view.result) ? "log" : "linear",
    choose: (menu, value) => setChosen({ ...chosen, [menu]: value }),
  };
  const isStale = workspace.isStale();
  const remedies =
    workspace.holdsDataOf(computed) && !isStale
      ? { busy: job !== null, apply: (remedy: Remedy) => workspace.remedy(remedy) }
      : null;

  return (
    <Remedies.Provider value={remedies}>
      <Around.Provider value={around}>
        <Step number={3} title="Result" aside={source} focusOn={computed.result.effects}>
          <JobStatus workspace={workspace} kind="remedy" />
          {isStale && job?.kind !== "remedy" && (
            <Notice tone="warning" title="This result is out of date">
              The data or the question changed after it was computed. Estimate again to update it.
            </Notice>
          )}
          {placed("answer").map(({ title, blocks }) => (
            <div key={title} class="stack">
              <Blocks blocks={blocks} />
            </div>
          ))}
        </Step>
        {placed("detail").map(({ title, question = title, blocks }) => (
          <Card key={title} title={question}>
            <Blocks blocks={blocks} />
          </Card>
        ))}
        <Card title="About this analysis">
          <div class="stack tight">
            {placed("background").map(({ title, question = title, blocks }) => (
              <Disclosure key={title} summary={question}>
                <Blocks blocks={blocks} />
              </Disclosure>
            ))}
            <Disclosure summary="Settings as they were used">
              <SettingsList analysis={{ ...computed, naming: analysis.naming }} />
            </Disclosure>
          </div>
        </Card>
        <Card title="Keep and share">
          <div class="stack screen-only">
            <ExportPanel
              analysis={{ ...computed, naming }}
              effect={view.effect}
              onSaved={() => workspace.markSaved()}
              table={workspace.holdsDataOf(computed) ? workspace.state.table?.worker : undefined}
            />
          </div>
        </Card>
      </Around.Provider>
    </Remedies.Provider>
  );
}

/** A result that cannot be drawn must not take the table and the choices with it. */
export function Results(props: ResultProps): VNode {
  const [crash, retry] = useErrorBoundary();
  // Each new result gets its own try.
  useEffect(() => {
    if (crash) retry();
  }, [props.analysis]);
  if (!crash) return <Sections {...props} />;
  return (
    <Notice tone="error" title="This result could not be shown">
      <p>{messageOf(crash)}</p>
      <Button onClick={retry}>Try again</Button>
    </Notice>
  );
}
