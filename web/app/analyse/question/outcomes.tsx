import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Button, CheckboxField, Disclosure, SelectField } from "../../components/index.js";
import { takenColumns } from "./form.js";
import type { PartProps } from "./roles.js";
import { STUDIES } from "./studies.js";

/** Offered once there is a first outcome. */
export function FurtherOutcomes({ form, columns, edit }: PartProps): VNode | null {
  const [pending, setPending] = useState<string | null>(null);
  if (form.outcome === null || STUDIES[form.study].hasOneOutcome) return null;
  const { furtherOutcomes: chosen } = form;
  const taken = [...takenColumns(form), form.cluster];
  const free = columns.filter(({ name }) => chosen.includes(name) || !taken.includes(name));
  const toggle = (name: string, isWanted: boolean): void =>
    edit({ furtherOutcomes: isWanted ? [...chosen, name] : chosen.filter((one) => one !== name) });
  const add = (): void => {
    if (pending !== null) toggle(pending, true);
    setPending(null);
  };
  return (
    <Disclosure
      summary={chosen.length > 0 ? `More outcomes (${chosen.join(", ")})` : "More outcomes"}
    >
      <SelectField<string | null>
        label="Add an outcome"
        hint="All are estimated together, and their p-values allow for their number"
        choices={[
          { value: null, label: "Choose a column" },
          ...free.map(({ name }) => ({
            value: name,
            label: name,
            disabled: chosen.includes(name),
          })),
        ]}
        value={pending}
        onChange={setPending}
      />
      <div class="row">
        <Button disabled={pending === null} onClick={add}>
          Add
        </Button>
        {chosen.map((name) => (
          <Button key={name} onClick={() => toggle(name, false)}>
            Remove {name}
          </Button>
        ))}
      </div>
    </Disclosure>
  );
}

/** Which of an outcome's categories count as 1. With none, each gets its share. */
export function CountedCategories({ form, edit, levels }: PartProps & { levels: string[] }): VNode {
  const counted = countedIn(form.event);
  const set = (level: string, counts: boolean): void => {
    const next = levels.filter((one) => (one === level ? counts : counted.includes(one)));
    edit({ event: next.length > 1 ? JSON.stringify(next) : next.join() });
  };
  return (
    <fieldset class="field indented">
      <legend>Categories that count</legend>
      <p class="hint">Tick none for the share of each</p>
      {levels.map((level) => (
        <CheckboxField
          key={level}
          label={level}
          value={counted.includes(level)}
          onChange={(counts) => set(level, counts)}
        />
      ))}
    </fieldset>
  );
}

function countedIn(event: string): string[] {
  try {
    return [JSON.parse(event)].flat().map(String);
  } catch {
    return [event];
  }
}
