import type { VNode } from "preact";
import { SelectField } from "../../components/index.js";
import type { ColumnSummary } from "../worker/protocol.js";
import { assign, type Form, SINGLE_ROLES, type SingleRole } from "./form.js";

/** What each part of the question is given. */
export interface PartProps {
  form: Form;
  columns: readonly ColumnSummary[];
  edit: (change: Partial<Form>) => void;
}

const ROLES: Record<SingleRole, { label: string; hint: string; empty: string }> = {
  treatment: {
    label: "Treatment",
    hint: "Yes or no, a level or a dose",
    empty: "Choose a column",
  },
  outcome: {
    label: "Outcome",
    hint: "A number, or yes or no",
    empty: "Choose a column",
  },
  weights: { label: "Sampling weights", hint: "If the rows come from a survey", empty: "None" },
  cluster: { label: "Cluster", hint: "If rows come in groups, such as schools", empty: "None" },
};

export function RoleField({
  name: role,
  form,
  columns,
  edit,
}: PartProps & { name: SingleRole }): VNode {
  const { label, hint, empty } = ROLES[role];
  const taken = SINGLE_ROLES.filter((other) => other !== role).map((other) => form[other]);
  return (
    <SelectField<string | null>
      label={label}
      hint={hint}
      choices={[
        { value: null, label: empty },
        ...columns.map(({ name }) => ({
          value: name,
          label: name,
          disabled: taken.includes(name),
        })),
      ]}
      value={form[role]}
      onChange={(name) => edit(assign(role, name))}
    />
  );
}
