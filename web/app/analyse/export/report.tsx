import type { EffectRow } from "bnnw";
import type { ReportFormat } from "bnnw/report";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { REPORT_FILES } from "../../../lib/description/report-files.js";
import { Button, ChoiceField, Notice } from "../../components/index.js";
import { type Analysis, messageOf, sourceName } from "../model.js";
import { presented } from "../naming.js";
import { javaScriptFor } from "./code.js";
import { printDocument } from "./print.js";
import { saveText } from "./save-text.js";

const FORMATS = Object.entries(REPORT_FILES).map(([format, { name }]) => ({
  label: name,
  value: format as ReportFormat,
}));

interface ReportProps {
  analysis: Analysis;
  effect: EffectRow;
}

async function reportOf({ analysis, effect }: ReportProps, format: ReportFormat): Promise<string> {
  const { report } = await import("bnnw/report");
  const { result, comparisons, source } = presented(analysis);
  return report(result, {
    format,
    treatment: effect.treatment,
    ...(analysis.result.outcomes && {
      outcome: effect.outcome,
      category: effect.category ?? undefined,
    }),
    comparisons: comparisons.flatMap((other) => ("result" in other ? other.result : [])),
    source: sourceName(source),
    code: javaScriptFor(analysis),
  });
}

export function ReportControls(props: ReportProps): VNode {
  const [format, setFormat] = useState<ReportFormat>("html");
  const [failure, setFailure] = useState("");
  const make = (as: ReportFormat, use: (text: string) => void) => (): void => {
    setFailure("");
    reportOf(props, as)
      .then(use)
      .catch((error) => setFailure(messageOf(error)));
  };
  const fileName = `report.${REPORT_FILES[format].extensions[0]}`;
  return (
    <div class="stack tight">
      <div class="row at-end">
        <ChoiceField label="Report as" choices={FORMATS} value={format} onChange={setFormat} />
        <Button onClick={make(format, (text) => saveText(fileName, text))}>Save report</Button>
        <Button onClick={make("html", printDocument)}>Print report</Button>
      </div>
      <p class="hint">
        One file with what a journal asks for: the sample by arm, effects, checks, figures and a
        methods paragraph. The HTML's tables paste into Word.
      </p>
      {failure && (
        <Notice tone="error" title="The report could not be made">
          {failure}
        </Notice>
      )}
    </div>
  );
}
