import type { VNode } from "preact";
import { plural } from "../../../lib/description/effects.js";
import { Button, Notice } from "../../components/index.js";
import { JobStatus } from "../job-status.js";
import { Step } from "../step.js";
import type { LoadedTable, Workspace } from "../workspace.js";
import { Asks } from "./asks.js";
import { ColumnDetails } from "./column-details.js";
import { Conditions } from "./conditions.js";
import { Covariates } from "./covariates.js";
import { LotFields, StudyField } from "./design.js";
import { Expert } from "./expert.js";
import {
  adjustedColumns,
  chosenColumns,
  type Form,
  restrict,
  shownRoles,
  takenColumns,
} from "./form.js";
import { Groupings } from "./groupings.js";
import { FurtherOutcomes } from "./outcomes.js";
import { type PartProps, RoleField } from "./roles.js";
import { STUDIES } from "./studies.js";

/** Says which earlier choices this table cannot honour, when it looks like the same study. */
function AbsentColumns({ whole, form }: { whole: Form; form: Form }): VNode | null {
  const present = new Set(chosenColumns(form));
  const absent = chosenColumns(whole).filter((name) => !present.has(name));
  if (absent.length === 0 || form.treatment === null || form.outcome === null) return null;
  return (
    <Notice
      tone="warning"
      title={`This table lacks ${plural(absent.length, "column")} chosen earlier`}
    >
      The estimate will go without <bdi>{absent.join(", ")}</bdi>.
    </Notice>
  );
}

function Recap({ form }: { form: Form }): VNode {
  const { treatment, outcome, subgroups, where } = form;
  if (treatment === null || outcome === null) {
    return <p class="hint recap">Choose a treatment, an outcome and covariates.</p>;
  }
  return (
    <p class="hint recap">
      The effect of <bdi class="name">{treatment}</bdi> on <bdi class="name">{outcome}</bdi>
      {form.furtherOutcomes.length > 0 && ` and ${form.furtherOutcomes.length} more`}, with{" "}
      {plural(adjustedColumns(form).length, "covariate")}
      {subgroups.length > 0 && ", by subgroups"}
      {where.length > 0 && ", on some rows"}
    </p>
  );
}

export function QuestionStep(props: { workspace: Workspace; table: LoadedTable }): VNode {
  const { workspace } = props;
  const { columns } = props.table;
  const { form: whole, job } = workspace.state;
  const form = restrict(whole, columns);
  const part: PartProps = { form, columns, edit: (change) => workspace.edit(change) };
  const taken = takenColumns(form);

  return (
    <Step number={2} title="Question">
      <AbsentColumns whole={whole} form={form} />
      <StudyField {...part} />
      <div class="columns roles">
        {shownRoles(form).map((role) => (
          <RoleField key={role} name={role} {...part} />
        ))}
        <LotFields {...part} />
      </div>
      <Covariates
        candidates={columns.filter(({ name }) => !taken.includes(name))}
        chosen={form.covariates}
        cluster={form.cluster}
        advice={STUDIES[form.study].covariates}
        onChange={(covariates) => workspace.edit({ covariates })}
      />
      <Asks {...part} />
      <div class="stack tight">
        <FurtherOutcomes {...part} />
        <Groupings {...part} />
        <Conditions {...part} />
        <ColumnDetails {...part} />
        <Expert {...part} />
      </div>
      <div class="row run-bar">
        <Button kind="primary" disabled={job !== null} onClick={() => workspace.estimate()}>
          Estimate the effect
        </Button>
        {job?.kind !== "estimate" && <Recap form={form} />}
        <JobStatus workspace={workspace} kind="estimate" />
      </div>
    </Step>
  );
}
