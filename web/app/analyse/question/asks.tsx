import type { Population } from "bnnw";
import type { VNode } from "preact";
import { CheckboxField, ChoiceField, SelectField, TextField } from "../../components/index.js";
import { listText } from "./numbers.js";
import type { PartProps } from "./roles.js";

/** The most numeric values that the package takes for levels rather than doses. */
const MOST_INFERRED_LEVELS = 10;

/** The treatment's levels, or null for a dose. */
function treatmentLevels({ form, columns }: PartProps): string[] | null {
  const column = columns.find(({ name }) => name === form.treatment);
  if (!column) return [];
  const { type, levels } = column;
  if (form.treatmentType) return form.treatmentType === "discrete" ? levels : null;
  return levels && (type !== "number" || levels.length <= MOST_INFERRED_LEVELS) ? levels : null;
}

interface LevelFieldProps {
  label: string;
  automatic: string;
  levels: readonly string[];
  value: string;
  onChange: (level: string) => void;
}

function LevelField({ automatic, levels, ...field }: LevelFieldProps): VNode {
  // A level that this table lacks stays in view, so that it is not used unseen.
  const offered =
    field.value === "" || levels.includes(field.value) ? levels : [...levels, field.value];
  const choices = [
    { value: "", label: automatic },
    ...offered.map((level) => ({ value: level, label: level })),
  ];
  return <SelectField {...field} choices={choices} />;
}

function Estimands({ form, columns, edit }: PartProps): VNode {
  const outcome = columns.find(({ name }) => name === form.outcome);
  const twoValued = outcome?.levels?.length === 2;
  return (
    <fieldset class="field">
      <legend>What do you want to know?</legend>
      <div class="stack tight">
        <CheckboxField
          label={
            twoValued ? "How the chance of the outcome changes" : "How the average outcome changes"
          }
          disabled
          value={true}
          onChange={() => {}}
        />
        <CheckboxField
          label="How low, middle and high outcomes change"
          disabled={twoValued && !form.askQuantiles}
          value={form.askQuantiles}
          onChange={(askQuantiles) => edit({ askQuantiles })}
        />
        {form.askQuantiles && (
          <div class="indented">
            <TextField
              label="Quantiles"
              hint="Between 0 and 1; 0.5 is the median"
              value={form.quantiles}
              onChange={(quantiles) => edit({ quantiles })}
            />
          </div>
        )}
        <CheckboxField
          label="How the share at or below a value changes"
          disabled={twoValued && !form.askThresholds}
          value={form.askThresholds}
          onChange={(askThresholds) =>
            edit({ askThresholds, thresholds: form.thresholds || listText(outcome?.landmarks) })
          }
        />
        {form.askThresholds && (
          <div class="indented">
            <TextField
              label="Thresholds"
              hint="In the outcome's units"
              value={form.thresholds}
              onChange={(thresholds) => edit({ thresholds })}
            />
          </div>
        )}
      </div>
    </fieldset>
  );
}

/** The question in plain words: what, for whom, and against what. */
export function Asks(props: PartProps): VNode {
  const { form, edit } = props;
  const levels = treatmentLevels(props);
  const onTreated = form.population === "treated";
  const reference = {
    label: "Compared with what?",
    value: form.reference,
    onChange: (text: string) => edit({ reference: text }),
  };
  return (
    <div class="columns asks">
      <Estimands {...props} />
      <div class="stack tight">
        <ChoiceField<Population>
          label="For whom?"
          hint={
            levels === null
              ? "The effect on the treated needs levels, not a dose"
              : `The effect for ${onTreated ? "the rows that got the treatment" : "the whole population"}`
          }
          disabled={levels === null && !onTreated}
          choices={[
            { value: "all", label: "Everyone" },
            { value: "treated", label: "The treated" },
          ]}
          value={form.population}
          onChange={(population) => edit({ population })}
        />
        {onTreated && levels && (
          <LevelField
            label="Treated level"
            automatic={levels.length > 2 ? "Choose a level" : "The one that is not the reference"}
            levels={levels}
            value={form.treated}
            onChange={(treated) => edit({ treated })}
          />
        )}
      </div>
      {levels ? (
        <LevelField {...reference} automatic="The control, or the lowest level" levels={levels} />
      ) : (
        <TextField
          {...reference}
          hint="The reference dose. Left empty: the median, or the lowest if many rows have it"
          placeholder="Automatic"
        />
      )}
    </div>
  );
}
