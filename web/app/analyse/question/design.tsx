import type { VNode } from "preact";
import { SelectField } from "../../components/index.js";
import { takenColumns } from "./form.js";
import type { PartProps } from "./roles.js";
import { STUDIES, STUDY_NAMES, shows } from "./studies.js";

export function StudyField({ form, edit }: PartProps): VNode {
  return (
    <div class="study">
      <SelectField
        label="What kind of study is this?"
        hint={STUDIES[form.study].description}
        choices={STUDY_NAMES.map((value) => ({ value, label: STUDIES[value].name }))}
        value={form.study}
        onChange={(study) => edit({ study })}
      />
    </div>
  );
}

const LOTS = [
  { value: "true", label: "With the same chances for all" },
  { value: "blocks=", label: "Within blocks" },
  { value: "probability=", label: "With known chances" },
];

const LOT_COLUMNS: Record<string, { label: string; hint: string }> = {
  "blocks=": { label: "Blocks", hint: "Such as sites or pairs. Each needs every arm" },
  "probability=": {
    label: "Chances",
    hint: "Of being treated; with over two levels, of the row's own",
  },
};

/** The option `randomized`, as it is written after its flag. */
export function LotFields({ form, columns, edit }: PartProps): VNode | null {
  if (!shows(form, "randomized")) return null;
  const isNeeded = STUDIES[form.study].needs.includes("randomized");
  const how =
    LOTS.find(({ value }) => form.randomized.startsWith(value))?.value ?? (isNeeded ? "true" : "");
  const taken = takenColumns(form);
  return (
    <>
      <SelectField
        label="Dealt by lot"
        choices={isNeeded ? LOTS : [{ value: "", label: "No" }, ...LOTS]}
        value={how}
        onChange={(randomized) => edit({ randomized })}
      />
      {how in LOT_COLUMNS && (
        <SelectField
          {...LOT_COLUMNS[how]}
          choices={[
            { value: how, label: "Choose a column" },
            ...columns.map(({ name }) => ({
              value: how + name,
              label: name,
              disabled: taken.includes(name),
            })),
          ]}
          value={form.randomized}
          onChange={(randomized) => edit({ randomized })}
        />
      )}
    </>
  );
}
