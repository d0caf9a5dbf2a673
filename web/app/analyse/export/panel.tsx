import type { EffectRow } from "bnnw";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { csvOfRecords, estimatesCsv, rowsCsv } from "../../../lib/present/csv.js";
import { Button, ChoiceField, Disclosure } from "../../components/index.js";
import type { Analysis } from "../model.js";
import { serialise } from "../saved/format.js";
import type { TableWorker } from "../worker/client.js";
import { commandFor, javaScriptFor } from "./code.js";
import { ReportControls } from "./report.js";
import { saveText } from "./save-text.js";

const LANGUAGES = [
  { label: "JavaScript", value: { write: javaScriptFor, fileName: "analysis.mjs" } },
  { label: "Command line", value: { write: commandFor, fileName: "analysis.sh" } },
];

function Code({ analysis }: { analysis: Analysis }): VNode {
  const [language, setLanguage] = useState(LANGUAGES[0].value);
  const [copied, setCopied] = useState<{ code: string; message: string }>();
  const code = language.write(analysis);
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(code);
      setCopied({ code, message: "Copied." });
    } catch {
      setCopied({
        code,
        message: "The browser did not allow copying. Select the text, or save it.",
      });
    }
  };
  return (
    <>
      <ChoiceField label="Language" choices={LANGUAGES} value={language} onChange={setLanguage} />
      <pre class="code">{code}</pre>
      <div class="row">
        <Button small onClick={copy}>
          Copy code
        </Button>
        <Button small onClick={() => saveText(language.fileName, code)}>
          Save code
        </Button>
        <span class="hint" role="status">
          {copied?.code === code && copied.message}
        </span>
      </div>
    </>
  );
}

interface ExportProps {
  analysis: Analysis;
  effect: EffectRow;
  /** Called once the analysis is in a file. */
  onSaved: () => void;
  /** It holds the analysis's own table. */
  table: TableWorker | undefined;
}

export function ExportPanel({ analysis, effect, onSaved, table }: ExportProps): VNode {
  const { result } = analysis;
  const files = [
    {
      label: "Save analysis",
      hint: "The choices and the result, without the data. Reopen it here.",
      save: () => {
        saveText("analysis.bnnw.json", serialise(analysis));
        onSaved();
      },
    },
    {
      label: "Save effects",
      hint: "A CSV of every effect and interval, unrounded.",
      save: () => saveText("effects.csv", csvOfRecords(result.effects)),
    },
    {
      label: "Save all estimates",
      hint: "One tidy CSV of effects, outcomes, ratios, slopes and subgroups.",
      save: () => saveText("estimates.csv", estimatesCsv(result)),
    },
    {
      label: "Save weights",
      hint: "A CSV of each row's final weight, in the table's order.",
      save: () => saveText("weights.csv", rowsCsv(result)),
    },
  ];
  if (result.targeting) {
    files.push({
      label: "Save predictions",
      hint: `${table ? "The table, with each" : "Each"} row's predicted effect and, if effects differ, the rule's choice.`,
      save: async () =>
        saveText("predictions.csv", (await table?.call("tableCsv", result)) ?? rowsCsv(result)),
    });
  }
  return (
    <>
      <ReportControls analysis={analysis} effect={effect} />
      <div class="columns">
        {files.map(({ label, hint, save }) => (
          <div key={label} class="stack tight">
            <Button onClick={save}>{label}</Button>
            <p class="hint">{hint}</p>
          </div>
        ))}
      </div>
      <Disclosure summary="Code that repeats this run">
        <Code analysis={analysis} />
      </Disclosure>
    </>
  );
}
