import type { VNode } from "preact";
import { OPTIONS } from "../../../lib/description/options.js";
import { Disclosure, SelectField, TextField } from "../../components/index.js";
import { FIELDS, type Form, TEXT_NAMES, type TextName } from "./form.js";
import { MOST_REPEATS } from "./repeats.js";
import type { PartProps } from "./roles.js";
import { shows } from "./studies.js";

const EXPERT_NAMES = TEXT_NAMES.filter((name) => FIELDS[name].place === "expert");
const MENUS = EXPERT_NAMES.filter((name) => OPTIONS[name].kind.choices);
const MENUS_FIRST = [...new Set([...MENUS, ...EXPERT_NAMES])];

const TUNINGS = [
  { value: "", label: "Default" },
  { value: "paper", label: "The paper's" },
  { value: "custom", label: "Custom" },
];

/** Names what was changed, so that a folded setting never acts unseen. */
function summaryOf(form: Form): string {
  const changed = MENUS_FIRST.filter((name) => form[name] !== "" && shows(form, name)).map(
    (name) => `${FIELDS[name].label.toLowerCase()} ${form[name]}`,
  );
  return changed.length > 0 ? `Expert settings (${changed.join("; ")})` : "Expert settings";
}

function Setting({ name, form, edit }: PartProps & { name: TextName }): VNode {
  const { kind, default: usual } = OPTIONS[name];
  const { label, hint, empty = String(usual ?? "None") } = FIELDS[name];
  const field = {
    label,
    hint,
    value: form[name],
    onChange: (text: string) => edit({ [name]: text }),
  };
  if (name === "tuning") return <SelectField {...field} choices={TUNINGS} />;
  if (name === "repeats")
    return <TextField {...field} placeholder={`1; up to ${MOST_REPEATS} on a small table`} />;
  if (!kind.choices) return <TextField {...field} placeholder={empty} />;

  const choices = Object.entries(kind.choices).map(([word, choice]) => ({
    value: word === usual ? "" : word,
    label: choice.name,
  }));
  return (
    <SelectField
      {...field}
      hint={kind.choices[form[name] || String(usual)]?.description ?? hint}
      choices={usual === undefined ? [{ value: "", label: empty }, ...choices] : choices}
    />
  );
}

export function Expert(props: PartProps): VNode {
  const { form, edit } = props;
  return (
    <Disclosure summary={summaryOf(form)}>
      <div class="columns">
        {MENUS_FIRST.filter((name) => shows(form, name)).map((name) => (
          <Setting key={name} name={name} {...props} />
        ))}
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
