import type { VNode } from "preact";
import { SelectField } from "../../components/index.js";
import type { ColumnSummary } from "../worker/protocol.js";
import { assign, FIELDS, type Form, isNeeded, type SingleRole, shownRoles } from "./form.js";
import { Shape } from "./shape.js";
import { STUDIES } from "./studies.js";

/** What each part of the question is given. */
export interface PartProps {
  form: Form;
  columns: readonly ColumnSummary[];
  edit: (change: Partial<Form>) => void;
}

export function RoleField({
  name: role,
  form,
  columns,
  edit,
}: PartProps & { name: SingleRole }): VNode {
  const { label, hint } = { ...FIELDS[role], ...STUDIES[form.study].fields?.[role] };
  const taken = shownRoles(form)
    .filter((other) => other !== role)
    .map((other) => form[other]);
  const column = columns.find(({ name }) => name === form[role]);
  return (
    <SelectField<string | null>
      label={label}
      hint={
        column ? (
          <>
            <Shape column={column} /> {column.label ? `“${column.label}”` : column.shape.text}
          </>
        ) : (
          hint
        )
      }
      choices={[
        { value: null, label: isNeeded(form, role) ? "Choose a column" : "None" },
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
