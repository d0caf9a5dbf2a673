import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";

interface DisclosureProps {
  summary: ComponentChildren;
  /** Unfolds it when this turns true; the user can still fold it. */
  open?: boolean;
  children: ComponentChildren;
}

/** Folded content, which is not rendered until it is unfolded. */
export function Disclosure({ summary, open = false, children }: DisclosureProps): VNode {
  const [unfolded, setUnfolded] = useState(open);
  useEffect(() => {
    if (open) setUnfolded(true);
  }, [open]);
  return (
    <details open={unfolded} onToggle={(event) => setUnfolded(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {unfolded && <div class="stack">{children}</div>}
    </details>
  );
}
