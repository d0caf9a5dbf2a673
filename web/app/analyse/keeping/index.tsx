import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { CheckboxField } from "../../components/index.js";
import type { Workspace } from "../workspace.js";
import { Keeper } from "./keeper.js";

/** Offers to keep work on the device, and asks before the page is left with any that is not. */
export function Keeping({ workspace }: { workspace: Workspace }): VNode | null {
  const [keeper] = useState(() => new Keeper(workspace));
  const [isOn, setOn] = useState(keeper.isOn);
  const [, setChanges] = useState(0);
  const { table, form, analysis } = workspace.state;
  useLayoutEffect(() => {
    keeper.onChange = () => setChanges((count) => count + 1);
    keeper.restore();
    window.addEventListener("storage", () => setOn(keeper.isOn));
    window.addEventListener("beforeunload", (event) => {
      if (workspace.hasUnsavedWork() && !keeper.isCurrent) event.preventDefault();
    });
  }, [keeper, workspace]);
  useEffect(() => {
    if (isOn) keeper.keep();
  }, [table, form, analysis]);

  if (!isOn && (table ?? analysis)?.source.kind !== "file") return null;
  const lasting = keeper.isLasting
    ? "The browser has granted lasting storage."
    : "The browser has not granted lasting storage, and may delete it when space is short or, in Safari, after seven days without a visit. Save the analysis too.";
  const hint = keeper.isCurrent
    ? `Kept in this browser, table included. Untick to delete it. ${lasting}`
    : "Stores your table, choices and result in this browser, for anyone who uses it.";
  return (
    <div class="screen-only">
      <CheckboxField
        label="Keep my work on this device"
        hint={keeper.problem ? <span class="attention">{keeper.problem}</span> : hint}
        value={isOn}
        onChange={(on) => {
          setOn(on);
          keeper.turn(on);
        }}
      />
    </div>
  );
}
