import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { ownWord } from "../../../lib/description/own-words.js";
import { Button, CheckboxField, Disclosure, TextField } from "../../components/index.js";
import type { ColumnSummary } from "../worker/protocol.js";
import { ColumnList, isAmount } from "./column-list.js";
import type { ConditionDraft } from "./drafts.js";
import type { PartProps } from "./roles.js";

interface ValuesProps {
  column: ColumnSummary;
  values: (string | null)[];
  onChange(values: (string | null)[]): void;
}

/** A tick for each value. Where there are too many to list, they are typed one by one. */
function Values({ column, values, onChange }: ValuesProps): VNode {
  const [typed, setTyped] = useState("");
  const offered = [
    ...new Set([...(column.levels ?? []), ...values, ...(column.missing > 0 ? [null] : [])]),
  ];
  const set = (value: string | null, keep: boolean): void =>
    onChange(offered.filter((one) => (one === value ? keep : values.includes(one))));
  const add = (): void => {
    onChange([...new Set([...values, typed])]);
    setTyped("");
  };
  return (
    <>
      <div class="row">
        {offered.map((value) => (
          <CheckboxField
            key={JSON.stringify(value)}
            label={ownWord(value, column.words) ?? "(missing)"}
            value={values.includes(value)}
            onChange={(keep) => set(value, keep)}
          />
        ))}
      </div>
      {column.levels === null && (
        <div class="row at-end">
          <TextField label={`A value of ${column.name}`} value={typed} onChange={setTyped} />
          <Button disabled={typed.trim() === ""} onClick={add}>
            Keep it
          </Button>
        </div>
      )}
    </>
  );
}

const ENDS = [
  ["min", "Lowest"],
  ["max", "Highest"],
] as const;

/** The conditions that a row must meet to be analysed. */
export function Conditions({ form, columns, edit }: PartProps): VNode {
  const names = form.where.map(({ column }) => column);
  const summary = `Only some rows${names.length > 0 ? ` (chosen by ${names.join(", ")})` : ""}`;
  return (
    <Disclosure summary={summary}>
      <p class="hint prose">
        Rows are kept if they meet every condition: a ticked value, or a range with its ends.
        Choosing by something that the treatment changed biases the answer.
      </p>
      <ColumnList<ConditionDraft>
        menu="Choose rows by"
        add="Add condition"
        noun="Condition on"
        columns={columns}
        drafts={form.where}
        start={(column) =>
          isAmount(column)
            ? { column: column.name, min: "", max: "" }
            : { column: column.name, values: [] }
        }
        onChange={(where) => edit({ where })}
      >
        {(draft, column, change) =>
          "values" in draft ? (
            <Values
              column={column}
              values={draft.values}
              onChange={(values) => change({ ...draft, values })}
            />
          ) : (
            <div class="row">
              {ENDS.map(([end, word]) => (
                <div key={end} class="narrow">
                  <TextField
                    label={`${word} ${column.name}`}
                    placeholder={column.type === "date" ? "Such as 2020-01-31" : "No limit"}
                    value={draft[end]}
                    onChange={(text) => change({ ...draft, [end]: text })}
                  />
                </div>
              ))}
            </div>
          )
        }
      </ColumnList>
    </Disclosure>
  );
}
