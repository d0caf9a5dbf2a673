import type { Population } from "bnnw";
import { Fragment, type VNode } from "preact";
import { mostInferredLevels } from "../../../../core/rules.json";
import { MISSING_OUTCOMES, POPULATIONS } from "../../../lib/description/choices.js";
import { ownWord } from "../../../lib/description/own-words.js";
import { CheckboxField, ChoiceField, SelectField, TextField } from "../../components/index.js";
import { FollowUpAsks } from "./follow-up.js";
import { FIELDS, populationOf, QUESTIONS } from "./form.js";
import { listText } from "./numbers.js";
import { CountedCategories } from "./outcomes.js";
import type { PartProps } from "./roles.js";
import { shows } from "./studies.js";
import { TargetingFields } from "./targeting.js";

const USUAL_LEVELS = [0.1, 0.25, 0.5, 0.75, 0.9];

/** The treatment's levels, or null for a dose. */
function treatmentLevels({ form, columns }: PartProps): string[] | null {
  const column = columns.find(({ name }) => name === form.treatment);
  if (!column) return [];
  const { numeric, levels } = column;
  if (form.treatmentType) return form.treatmentType === "discrete" ? levels : null;
  return levels && (!numeric || levels.length <= mostInferredLevels) ? levels : null;
}

interface LevelFieldProps {
  label: string;
  automatic: string;
  levels: readonly string[];
  words: string[] | undefined;
  value: string;
  onChange: (level: string) => void;
}

function LevelField({ automatic, levels, words, ...field }: LevelFieldProps): VNode {
  // A level that this table lacks stays in view, so that it is not used unseen.
  const offered =
    field.value === "" || levels.includes(field.value) ? levels : [...levels, field.value];
  const choices = [
    { value: "", label: automatic },
    ...offered.map((level) => ({ value: level, label: ownWord(level, words) })),
  ];
  return <SelectField {...field} choices={choices} />;
}

function Estimands(props: PartProps): VNode {
  const { form, columns, edit } = props;
  const outcome = columns.find(({ name }) => name === form.outcome);
  const twoValued = outcome?.levels?.length === 2;
  // Two other numbers, such as 1 and 2, stay amounts.
  const inferred = twoValued && (!outcome.numeric || outcome.levels?.join() === "0,1");
  const yesOrNo = inferred || form.event !== "";
  const levels = outcome?.levels ?? [];
  const hasCategories = levels.length > 2 && (!outcome?.numeric || form.event !== "");
  const change = yesOrNo
    ? "the chance of the outcome"
    : hasCategories
      ? "the share of each category"
      : "the average outcome";
  return (
    <fieldset class="field">
      <legend>What do you want to know?</legend>
      <div class="stack tight">
        <CheckboxField label={`How ${change} changes`} disabled value={true} onChange={() => {}} />
        {hasCategories && <CountedCategories {...{ form, columns, edit, levels }} />}
        {!hasCategories && (twoValued || form.event !== "") && (
          <div class="indented">
            <LevelField
              label="The outcome that counts"
              automatic={inferred ? "Automatic" : "Neither: they are amounts"}
              levels={levels}
              words={outcome?.words}
              value={form.event}
              onChange={(event) => edit({ event })}
            />
          </div>
        )}
        {QUESTIONS.filter(({ option }) => shows(form, option)).map(
          ({ option, at, question, tick }) => {
            const suggested = listText(at === "level" ? USUAL_LEVELS : outcome?.landmarks);
            return (
              <Fragment key={option}>
                <CheckboxField
                  label={question}
                  disabled={(twoValued || hasCategories) && !form[tick]}
                  value={form[tick] ?? false}
                  onChange={(asked) => edit({ [tick]: asked, [option]: form[option] || suggested })}
                />
                {form[tick] && (
                  <div class="indented">
                    <TextField
                      label={FIELDS[option].label}
                      hint={FIELDS[option].hint}
                      value={form[option]}
                      onChange={(text) => edit({ [option]: text })}
                    />
                  </div>
                )}
              </Fragment>
            );
          },
        )}
        <TargetingFields {...props} />
      </div>
    </fieldset>
  );
}

/** Asked only where an outcome may be missing. */
function LostOutcomes({ form, columns, edit }: PartProps): VNode | null {
  const outcomes = [form.outcome, ...form.furtherOutcomes];
  const hasGaps = columns.some(({ name, missing }) => outcomes.includes(name) && missing > 0);
  if (!shows(form, "missingOutcomes")) return null;
  if (!hasGaps && form.missingOutcomes === "" && form.missingCodes === "") return null;
  return (
    <ChoiceField
      label="Rows without an outcome"
      hint={
        form.missingOutcomes === "drop"
          ? "The result then describes only the rows that have one"
          : "Like rows stand for them, if the loss does not depend on the outcome itself"
      }
      choices={[
        { value: "", label: MISSING_OUTCOMES.adjust.name },
        { value: "drop", label: MISSING_OUTCOMES.drop.name },
      ]}
      value={form.missingOutcomes}
      onChange={(missingOutcomes) => edit({ missingOutcomes })}
    />
  );
}

/** The question in plain words: what, for whom, and against what. */
export function Asks(props: PartProps): VNode {
  const { form, edit } = props;
  const levels = treatmentLevels(props);
  const words = props.columns.find(({ name }) => name === form.treatment)?.words;
  const population = POPULATIONS[populationOf(form)];
  // With an instrument, a dose's effect is per unit.
  const isPerUnit = !levels && shows(form, "instrument") && form.reference === "";
  const hasReference = shows(form, "reference") && !isPerUnit;
  const reference = {
    label: "Compared with what?",
    value: form.reference,
    onChange: (text: string) => edit({ reference: text }),
  };
  return (
    <div class="columns asks">
      {shows(form, "status") ? <FollowUpAsks {...props} /> : <Estimands {...props} />}
      <div class="stack tight">
        {shows(form, "population") && (
          <ChoiceField<Population>
            label="For whom?"
            hint={
              levels === null
                ? "The other populations need levels, not a dose"
                : population.description
            }
            choices={Object.entries(POPULATIONS).map(([value, { name, needsLevels }]) => ({
              value: value as Population,
              label: name,
              disabled: needsLevels && levels === null && value !== form.population,
            }))}
            value={populationOf(form)}
            onChange={(chosen) => edit({ population: chosen === "all" ? "" : chosen })}
          />
        )}
        {population.takesTreated && shows(form, "treated") && levels && (
          <LevelField
            label={FIELDS.treated.label}
            automatic={levels.length > 2 ? "Choose a level" : "The one that is not the reference"}
            levels={levels}
            words={words}
            value={form.treated}
            onChange={(treated) => edit({ treated })}
          />
        )}
        <LostOutcomes {...props} />
      </div>
      {!hasReference ? null : levels ? (
        <LevelField
          {...reference}
          automatic="The control, or the lowest level"
          levels={levels}
          words={words}
        />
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
