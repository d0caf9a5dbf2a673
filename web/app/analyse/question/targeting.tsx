import type { VNode } from "preact";
import {
  type TargetingParts,
  targetingParts,
  targetingText,
} from "../../../lib/description/targeting-kind.js";
import { CheckboxField, SelectField, TextField } from "../../components/index.js";
import type { PartProps } from "./roles.js";
import { shows } from "./studies.js";

/** The option `targeting`, as it is written after its flag. */
export function TargetingFields({ form, edit }: PartProps): VNode | null {
  if (!shows(form, "targeting")) return null;
  const isAsked = form.targeting !== "" && form.targeting !== "false";
  const parts = targetingParts(form.targeting);
  const part = (name: keyof TargetingParts, usual = "") => ({
    value: parts[name] === usual ? "" : (parts[name] ?? ""),
    onChange: (text: string) => edit({ targeting: targetingText({ ...parts, [name]: text }) }),
  });
  return (
    <>
      <CheckboxField
        label="Who gains most, and whom to treat"
        value={isAsked}
        onChange={(asked) => edit({ targeting: asked ? "true" : "" })}
      />
      {isAsked && (
        <div class="indented stack tight">
          <SelectField
            label="Which is better?"
            choices={[
              { value: "", label: "More of the outcome" },
              { value: "lower", label: "Less of the outcome" },
            ]}
            {...part("prefer", "higher")}
          />
          <TextField
            label="Cost of treating a row"
            hint="In the outcome's units. For a chance, 0.03 is 3 points"
            placeholder="0"
            {...part("cost")}
          />
          <TextField
            label="Budget"
            hint="The largest share to treat, such as 0.3"
            placeholder="No limit"
            {...part("budget")}
          />
          <SelectField
            label="Questions in the rule"
            choices={[
              { value: "", label: "Up to two in a row" },
              { value: "1", label: "One" },
            ]}
            {...part("depth", "2")}
          />
          <TextField
            label="Columns to target by"
            hint="Some of those adjusted for, with commas between"
            placeholder="All"
            {...part("covariates")}
          />
        </div>
      )}
    </>
  );
}
