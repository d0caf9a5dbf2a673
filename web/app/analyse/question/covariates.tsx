import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { Button, formatCount, TextField } from "../../components/index.js";
import { TYPE_NAMES } from "../data/preview.js";
import type { ColumnSummary } from "../worker/protocol.js";
import { Shape } from "./shape.js";

/** Beyond this the list is slow to draw and of no use without a search. */
const MOST_LISTED = 500;
const LONG_LIST = 12;

interface CovariatesProps {
  /** The columns without another role. */
  candidates: readonly ColumnSummary[];
  chosen: readonly string[];
  cluster: string | null;
  /** What to tick, if not the usual. */
  advice?: string;
  onChange: (chosen: string[]) => void;
}

function remark({ type, missing, problem }: ColumnSummary): string {
  if (problem) return "unusable as read";
  const kind = type === "number" ? "" : TYPE_NAMES[type].toLowerCase();
  return [kind, missing > 0 ? `${formatCount(missing)} missing` : ""].filter(Boolean).join(", ");
}

export function Covariates({
  candidates,
  chosen,
  cluster,
  advice,
  onChange,
}: CovariatesProps): VNode {
  const [search, setSearch] = useState("");
  const end = useRef<HTMLParagraphElement>(null);
  const anchor = useRef<ColumnSummary | null>(null);
  const ticked = new Set(chosen);
  const words = search
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean);
  const matches = candidates.filter(
    ({ name, label }) =>
      words.length === 0 ||
      words.some((word) => `${name} ${label ?? ""}`.toLowerCase().includes(word)),
  );
  const set = (columns: readonly ColumnSummary[], tick: boolean): void => {
    const changed = new Set(columns);
    const kept = candidates.filter((column) =>
      changed.has(column) ? tick : ticked.has(column.name),
    );
    onChange(kept.map(({ name }) => name));
  };
  const toggle = (column: ColumnSummary, tick: boolean, range: boolean): void => {
    const at = matches.indexOf(column);
    const from = range && anchor.current ? matches.indexOf(anchor.current) : -1;
    anchor.current = column;
    set(from < 0 ? [column] : matches.slice(Math.min(from, at), Math.max(from, at) + 1), tick);
  };
  // As with "rest" in the package, adjusting for the cluster takes a tick of its own.
  const selectable = matches.filter(({ name }) => name !== cluster);
  const scope = words.length > 0 ? `${formatCount(matches.length)} found` : "all";

  return (
    <fieldset class="field">
      <legend>Covariates</legend>
      <div class="stack tight">
        <p class="hint">
          {advice ?? "Tick what could influence both the treatment and the outcome."}{" "}
          <strong class="attention">Each must have been settled before the treatment.</strong>{" "}
          Adjusting for something that the treatment changed biases the answer.
        </p>
        <div class="row search-row">
          <TextField
            label="Search columns"
            placeholder="Search columns"
            hideLabel
            value={search}
            onChange={setSearch}
          />
          <Button onClick={() => set(selectable, true)}>Select {scope}</Button>
          <Button onClick={() => set(matches, false)}>Clear {scope}</Button>
          {matches.length > LONG_LIST && (
            <button type="button" class="button skip-list" onClick={() => end.current?.focus()}>
              Skip the list
            </button>
          )}
        </div>
        <div class={candidates.some(({ label }) => label) ? "covariates labelled" : "covariates"}>
          {matches.slice(0, MOST_LISTED).map((column) => (
            <div key={column.name} class="covariate">
              <label title={column.name}>
                <input
                  type="checkbox"
                  checked={ticked.has(column.name)}
                  onClick={(event) => toggle(column, event.currentTarget.checked, event.shiftKey)}
                />
                <bdi>{column.name}</bdi>
              </label>
              {column.label && (
                <bdi class="hint column-label" title={column.label}>
                  {column.label}
                </bdi>
              )}
              <span class="hint">
                {column.name === cluster ? "also the cluster" : remark(column)}
              </span>
              <Shape column={column} />
            </div>
          ))}
          {matches.length === 0 && <p class="hint">No column is left that matches.</p>}
        </div>
        <p class="hint" role="status" ref={end} tabIndex={-1}>
          {formatCount(chosen.length)} of {formatCount(candidates.length)} selected.
          {matches.length > LONG_LIST && " Shift-click ticks a range."}
          {matches.length > MOST_LISTED &&
            ` The first ${MOST_LISTED} are listed: search for others.`}
        </p>
      </div>
    </fieldset>
  );
}
