import type { VNode } from "preact";
import { Disclosure, SelectField, TextField } from "../../components/index.js";
import { METHOD_NAMES, METHODS } from "../methods.js";
import { type Form, formOf, NUMBER_FIELDS } from "./form.js";
import type { PartProps } from "./roles.js";

const TEXT_FIELDS = {
  repeats: ["1", "Fold splits to average, so that less hangs on the seed"],
  folds: ["5", "For cross-fitting"],
  bootstrap: ["599", "0 gives no intervals"],
  confidence: ["0.95", "Between 0 and 1"],
  seed: ["1", "The same seed gives the same result"],
  expectiles: ["None", "Between 0 and 1; 0.5 is the mean"],
  degree: ["Chosen by BIC", "Of the dose-response curve"],
  doses: ["A grid over the data", "Where the curve is reported"],
} as const;
type TextName = keyof typeof TEXT_FIELDS;

const TEXT_NAMES = Object.keys(TEXT_FIELDS) as TextName[];
const LABELS = { ...NUMBER_FIELDS, expectiles: "Expectiles", doses: "Doses" };
const SELECT_LABELS = {
  method: "Method",
  treatmentType: "Treatment type",
  link: "Link",
  tuning: "Tuning",
};

/** Names what was changed, so that a folded setting never acts unseen. */
function summaryOf(form: Form): string {
  const usual = formOf();
  const changed = Object.entries({ ...SELECT_LABELS, ...LABELS })
    .map(([name, label]) => ({ label, value: form[name as keyof Form], name: name as keyof Form }))
    .filter(({ name, value }) => value !== usual[name])
    .map(({ label, value }) => `${label.toLowerCase()} ${value}`);
  return changed.length > 0 ? `Expert settings (${changed.join("; ")})` : "Expert settings";
}

export function Expert({ form, edit }: PartProps): VNode {
  return (
    <Disclosure summary={summaryOf(form)}>
      <div class="columns">
        <SelectField
          label={SELECT_LABELS.method}
          hint={METHODS[form.method].description}
          choices={METHOD_NAMES.map((value) => ({ value, label: METHODS[value].name }))}
          value={form.method}
          onChange={(method) => edit({ method })}
        />
        <SelectField<Form["treatmentType"]>
          label={SELECT_LABELS.treatmentType}
          choices={[
            { value: null, label: "Detect" },
            { value: "discrete", label: "Discrete: levels" },
            { value: "continuous", label: "Continuous: a dose" },
            { value: "mixed", label: "Mixed: none, or a dose" },
          ]}
          value={form.treatmentType}
          onChange={(treatmentType) => edit({ treatmentType })}
        />
        <SelectField<Form["link"]>
          label={SELECT_LABELS.link}
          hint="Logit is the default for a yes-or-no outcome"
          choices={[
            { value: null, label: "Detect" },
            { value: "identity", label: "Identity" },
            { value: "logit", label: "Logit" },
            { value: "probit", label: "Probit" },
          ]}
          value={form.link}
          onChange={(link) => edit({ link })}
        />
        {TEXT_NAMES.map((name) => (
          <TextField
            key={name}
            label={LABELS[name]}
            placeholder={TEXT_FIELDS[name][0]}
            hint={TEXT_FIELDS[name][1]}
            value={form[name]}
            onChange={(text) => edit({ [name]: text })}
          />
        ))}
        <SelectField<Form["tuning"]>
          label={SELECT_LABELS.tuning}
          hint="Of the network, the trees and the calibration"
          choices={[
            { value: "default", label: "Default" },
            { value: "paper", label: "The paper's" },
            { value: "custom", label: "Custom" },
          ]}
          value={form.tuning}
          onChange={(tuning) => edit({ tuning })}
        />
      </div>
      {form.tuning === "custom" && (
        <TextField
          label="Custom tuning"
          hint="The package's tuning option, as JSON"
          placeholder='{"network": {"hidden": [32, 32]}, "calibration": {"scope": "fold"}}'
          value={form.customTuning}
          onChange={(customTuning) => edit({ customTuning })}
        />
      )}
    </Disclosure>
  );
}
