import type { VNode } from "preact";
import { CheckboxField, SelectField, TextField } from "../../components/index.js";
import { FIELDS } from "./form.js";
import type { PartProps } from "./roles.js";

/** What to ask of a time to an event, in place of the mean. */
export function FollowUpAsks({ form, columns, edit }: PartProps): VNode {
  const levels = columns.find(({ name }) => name === form.status)?.levels ?? [];
  const valueField = (option: "event" | "censored", label: string): VNode => (
    <SelectField
      label={label}
      choices={[...new Set(["", ...levels, form[option]])].map((value) => ({
        value,
        label: value || "Automatic",
      }))}
      value={form[option]}
      onChange={(value) => edit({ [option]: value })}
    />
  );
  const asksQuantiles = form["ask quantiles"] ?? false;
  return (
    <fieldset class="field">
      <legend>What do you want to know?</legend>
      <div class="stack tight">
        <CheckboxField
          label="How survival, and the time free of events, change"
          disabled
          value={true}
          onChange={() => {}}
        />
        <div class="indented stack tight">
          {valueField("event", "The status that is the event")}
          {valueField("censored", "The status that means no event")}
          <TextField
            label={FIELDS.horizons.label}
            hint={FIELDS.horizons.hint}
            placeholder="Automatic"
            value={form.horizons}
            onChange={(horizons) => edit({ horizons })}
          />
        </div>
        <CheckboxField
          label="How the median time changes"
          value={asksQuantiles}
          onChange={(asked) => edit({ "ask quantiles": asked, quantiles: form.quantiles || "0.5" })}
        />
        {asksQuantiles && (
          <div class="indented">
            <TextField
              label={FIELDS.quantiles.label}
              hint={FIELDS.quantiles.hint}
              value={form.quantiles}
              onChange={(quantiles) => edit({ quantiles })}
            />
          </div>
        )}
      </div>
    </fieldset>
  );
}
