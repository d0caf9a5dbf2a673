import type { Remedy, Warning } from "bnnw";
import { createContext, type VNode } from "preact";
import { useContext } from "preact/hooks";
import type { Block } from "../../../lib/present/blocks.js";
import { Button, Notice } from "../../components/index.js";

/** How to act on a remedy. Null where there is no table to ask again, as in a report. */
export const Remedies = createContext<{ busy: boolean; apply(remedy: Remedy): void } | null>(null);

export function RemedyButtons({
  remedies = [],
}: {
  remedies?: Remedy[] | undefined;
}): VNode | null {
  const actions = useContext(Remedies);
  if (!actions || remedies.length === 0) return null;
  return (
    <div class="row remedies">
      {remedies.map((remedy) => (
        <Button
          key={remedy.label}
          small
          disabled={actions.busy}
          onClick={() => actions.apply(remedy)}
        >
          {remedy.label}
        </Button>
      ))}
    </div>
  );
}

function WarningList({ warnings }: { warnings: readonly Warning[] }): VNode {
  const distinct = new Map(warnings.map((warning) => [warning.message, warning]));
  return (
    <ul class="warnings">
      {[...distinct.values()].map(({ message, remedies }) => (
        <li key={message}>
          {message}
          <RemedyButtons remedies={remedies} />
        </li>
      ))}
    </ul>
  );
}

export function Warnings({ warnings }: { warnings: readonly Warning[] }): VNode | null {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="warning" title={warnings.length === 1 ? "Warning" : "Warnings"}>
      <WarningList warnings={warnings} />
    </Notice>
  );
}

const TONES = { sound: "info", care: "warning", doubt: "error" };

/** Whether to trust the headline, with the warnings that decide it. */
export function Verdict({
  level,
  title,
  text,
  warnings,
}: Extract<Block, { kind: "verdict" }>): VNode {
  return (
    <div class={`notice verdict ${TONES[level]}`} role="note">
      <strong class="notice-title">{title}</strong>
      {warnings.length > 0 && <WarningList warnings={warnings} />}
      <p>{text}</p>
    </div>
  );
}
