import type { Warning } from "bnnw";
import type { VNode } from "preact";
import { Notice } from "../../components/index.js";

export function Warnings({ warnings }: { warnings: readonly Warning[] }): VNode | null {
  const messages = [...new Set(warnings.map(({ message }) => message))];
  if (messages.length === 0) return null;
  return (
    <Notice tone="warning" title={messages.length === 1 ? "Warning" : "Warnings"}>
      <ul class="warnings">
        {messages.map((message) => (
          <li key={message}>{message}</li>
        ))}
      </ul>
    </Notice>
  );
}
