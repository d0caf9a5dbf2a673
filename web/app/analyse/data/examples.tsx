import type { DesignName } from "bnnw/simulate";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { replaceHash, useHash } from "../../components/index.js";
import type { ExampleSource } from "../model.js";
import type { Workspace } from "../workspace.js";

const ROWS = 2000;

const EXAMPLES: { design: DesignName; title: string; lesson: string; rows?: number }[] = [
  {
    design: "confounded-binary",
    title: "Treated or not",
    lesson: "The raw gap is twice the effect",
  },
  { design: "curved-dose", title: "A dose", lesson: "It helps, until it does not" },
  { design: "binary-outcome", title: "Yes-or-no outcome", lesson: "The chance of success" },
  { design: "confounded-levels", title: "Three levels", lesson: "Each against a control" },
  { design: "confounded-mixed", title: "None, or some dose", lesson: "A jump, then a curve" },
  { design: "selected-treated", title: "Self-selection", lesson: "The effect on the treated" },
  { design: "survey", title: "A survey", lesson: "With sampling weights" },
  { design: "clustered", title: "Rows in clusters", lesson: "Such as pupils in schools" },
  { design: "censored", title: "Time to an event", lesson: "Survival curves, with censoring" },
  {
    design: "staggered",
    title: "Units over time",
    lesson: "A policy that starts in waves",
    rows: 6000,
  },
];

export function Examples({ workspace }: { workspace: Workspace }): VNode {
  return (
    <div class="examples">
      {EXAMPLES.map(({ design, title, lesson, rows = ROWS }) => (
        <button
          key={design}
          type="button"
          class="example"
          onClick={() => workspace.load({ kind: "example", design, rows, seed: 1 })}
        >
          <strong>{title}</strong> <span class="hint">{lesson}</span>
        </button>
      ))}
    </div>
  );
}

export function exampleLink({ design, rows, seed }: ExampleSource): string {
  return `#/?${new URLSearchParams({ example: design, rows: `${rows}`, seed: `${seed}` })}`;
}

/** Loads the example that the address names. `simulate` refuses bad values, with its own words. */
export function useExampleLink(workspace: Workspace): void {
  const hash = useHash();
  useEffect(() => {
    const query = new URLSearchParams(hash.startsWith("#/?") ? hash.slice(3) : "");
    const design = query.get("example") as DesignName | null;
    if (design === null) return;
    // Used once, so that going back to this address cannot replace the user's own table.
    replaceHash("#/");
    const rows = Number(query.get("rows") ?? ROWS);
    workspace.load({ kind: "example", design, rows, seed: Number(query.get("seed") ?? 1) });
  }, [hash, workspace]);
}
