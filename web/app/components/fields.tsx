import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

export interface Choice<Value> {
  value: Value;
  label: string;
  disabled?: boolean;
}

interface FieldProps<Value> {
  label: string;
  hint?: ComponentChildren;
  disabled?: boolean;
  value: Value;
  onChange: (value: Value) => void;
}

interface ControlAttributes {
  id: string;
  disabled: boolean;
  "aria-describedby": string | undefined;
}

/** The attributes that tie a control to its label and hint, and the hint itself. */
function useControl<Value>(props: FieldProps<Value>): [ControlAttributes, ComponentChildren] {
  const id = useId();
  const hintId = props.hint ? `${id}-hint` : undefined;
  return [
    { id, disabled: props.disabled ?? false, "aria-describedby": hintId },
    hintId && (
      <p class="hint" id={hintId}>
        {props.hint}
      </p>
    ),
  ];
}

interface TextProps extends FieldProps<string> {
  placeholder?: string;
  /** Where the placeholder already says what the field is for. */
  hideLabel?: boolean;
}

export function TextField(props: TextProps): VNode {
  const [control, hint] = useControl(props);
  return (
    <div class="field">
      <label for={control.id} class={props.hideLabel ? "visually-hidden" : undefined}>
        {props.label}
      </label>
      <input
        {...control}
        type="text"
        autocomplete="off"
        spellcheck={false}
        placeholder={props.placeholder}
        value={props.value}
        onInput={(event) => props.onChange(event.currentTarget.value)}
      />
      {hint}
    </div>
  );
}

export function SelectField<Value>(
  props: FieldProps<Value> & { choices: readonly Choice<Value>[] },
): VNode {
  const [control, hint] = useControl(props);
  return (
    <div class="field">
      <label for={control.id}>{props.label}</label>
      <select
        {...control}
        value={String(props.choices.findIndex((choice) => choice.value === props.value))}
        onChange={(event) => {
          const choice = props.choices[event.currentTarget.selectedIndex];
          if (choice) props.onChange(choice.value);
        }}
      >
        {props.choices.map((choice, index) => (
          <option key={index} value={String(index)} disabled={choice.disabled}>
            {choice.label}
          </option>
        ))}
      </select>
      {hint}
    </div>
  );
}

interface SliderProps extends FieldProps<number> {
  min: number;
  max: number;
  step: number;
  format?: (value: number) => string;
}

export function SliderField(props: SliderProps): VNode {
  const [control, hint] = useControl(props);
  const shown = (props.format ?? String)(props.value);
  return (
    <div class="field">
      <div class="field-heading">
        <label class="field-label" for={control.id}>
          {props.label}
        </label>
        <span aria-hidden="true">{shown}</span>
      </div>
      <input
        {...control}
        type="range"
        min={props.min}
        max={props.max}
        step={props.step}
        value={props.value}
        aria-valuetext={shown}
        onInput={(event) => props.onChange(event.currentTarget.valueAsNumber)}
      />
      {hint}
    </div>
  );
}

export function CheckboxField(props: FieldProps<boolean>): VNode {
  const [control, hint] = useControl(props);
  return (
    <div class="checkbox">
      <input
        {...control}
        type="checkbox"
        checked={props.value}
        onChange={(event) => props.onChange(event.currentTarget.checked)}
      />
      <div>
        <label for={control.id}>{props.label}</label>
        {hint}
      </div>
    </div>
  );
}

/** A few exclusive choices, all in view. */
export function ChoiceField<Value>(
  props: FieldProps<Value> & { choices: readonly Choice<Value>[] },
): VNode {
  const [control, hint] = useControl(props);
  return (
    <fieldset {...control} class="field">
      <legend>{props.label}</legend>
      <div class="segments">
        {props.choices.map((choice) => (
          <label key={choice.label}>
            <input
              type="radio"
              name={control.id}
              disabled={choice.disabled}
              checked={choice.value === props.value}
              onChange={() => props.onChange(choice.value)}
            />
            {choice.label}
          </label>
        ))}
      </div>
      {hint}
    </fieldset>
  );
}
