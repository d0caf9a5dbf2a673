import type { Progress, ReadOptions, Remedy } from "bnnw";
import { METHOD_NAMES, METHODS } from "../../lib/description/choices.js";
import { applyRemedy } from "../../lib/description/remedy.js";
import { compareWith } from "./comparison.js";
import { Job, type JobKind } from "./job.js";
import {
  type Analysis,
  type AnalysisOptions,
  type Input,
  messageOf,
  sameTable,
  sameValue,
} from "./model.js";
import { namingOf } from "./naming.js";
import { type Form, formOf, freeCovariates, optionsOf } from "./question/form.js";
import { askedOptions, withRepeats } from "./question/repeats.js";
import { looksSaved } from "./saved/format.js";
import { type Port, TableWorker } from "./worker/client.js";
import type { TableSummary } from "./worker/protocol.js";

export interface LoadedTable extends TableSummary {
  input: Input;
  worker: TableWorker;
}

export interface State {
  /** What was last asked to be read, whether or not that worked. */
  attempt: Input | null;
  table: LoadedTable | null;
  form: Form;
  analysis: Analysis | null;
  job: Job | null;
  /** How the last job ended, unless it succeeded. A null error means that it was cancelled. */
  ending: { kind: JobKind; error: string | null; remedies: Remedy[] } | null;
}

const STAGES: Record<Progress["stage"], string> = {
  preparing: "Preparing the data",
  learning: "Learning the weights and the outcome",
  bootstrap: "Drawing bootstrap samples",
  summary: "Summarising",
};

/** The part of the progress bar that is left for the unadjusted figure. */
const UNADJUSTED_SHARE = 0.05;

/** The state of Analyse and all that changes it. Work that fails or is cancelled changes nothing. */
export class Workspace {
  state: State = {
    attempt: null,
    table: null,
    form: formOf(),
    analysis: null,
    job: null,
    ending: null,
  };
  onChange: (() => void) | undefined;
  /** The choices for the user's own table, kept while an example is on show. */
  #ownForm = formOf();
  #saved: { analysis: Analysis | null; form: Form | null } | undefined;
  readonly #startWorker: () => Port;

  constructor(startWorker: () => Port) {
    this.#startWorker = startWorker;
  }

  edit(change: Partial<Form>): void {
    this.#set({ form: { ...this.state.form, ...change } });
  }

  cancel(): void {
    this.state.job?.controller.abort();
  }

  dismiss(): void {
    this.#set({ ending: null });
  }

  /** Takes a table or a saved analysis. */
  openFile(file: File): Promise<void> {
    return this.#perform("read", "Reading the table", async ({ signal }) => {
      // A file that cannot be read at all fails again as a table, with a message.
      const saved = await looksSaved(file).catch(() => false);
      signal.throwIfAborted();
      if (saved) return this.openSaved(file);
      return this.load({ kind: "file", file, readOptions: this.#readOptionsFor(file) });
    });
  }

  load(input: Input): Promise<void> {
    this.#set({ attempt: input });
    return this.#perform("read", "Reading the table", async ({ signal }) => {
      const table = await this.#loadTable(input, signal);
      const { table: previous, analysis, form } = this.state;
      const fromExample = previous?.source.kind === "example";
      if (!fromExample) this.#ownForm = form;
      // An example's result can be had again with two clicks. The user's own is never dropped.
      const keepsResult =
        analysis && (analysis.source.kind === "file" || sameTable(analysis.source, table.source));
      previous?.worker.close();
      this.#set({
        table,
        form: table.example ? formOf(table.example.options) : this.#ownForm,
        analysis: keepsResult ? analysis : null,
      });
    });
  }

  openSaved(file: File): Promise<void> {
    return this.#perform("open", "Opening the analysis", async ({ signal }) => {
      const analysis = await this.#readSaved(file, signal);
      let { table } = this.state;
      if (!this.holdsDataOf(analysis)) {
        const { source } = analysis;
        // The result is shown even if this release can no longer make its example.
        table =
          source.kind === "example"
            ? await this.#loadTable(source, signal).catch(() => null)
            : null;
        signal.throwIfAborted();
        this.state.table?.worker.close();
      }
      const form = formOf(askedOptions(analysis), analysis.naming);
      this.#set({ analysis, table, attempt: table?.input ?? null, form });
      this.markSaved();
    });
  }

  /** Takes up the work of an earlier visit. */
  restore(input: Input | null, form: Form, saved: File | null): Promise<void> {
    return this.#perform("open", "Restoring your work", async ({ signal }) => {
      const table = input && (await this.#loadTable(input, signal));
      const analysis = saved && (await this.#readSaved(saved, signal));
      this.#set({ table, attempt: input, analysis, form: { ...formOf(), ...form } });
    });
  }

  /** Changes the question that the result answered as a warning suggests, and asks it again. */
  async remedy(remedy: Remedy): Promise<void> {
    const { analysis, form } = this.state;
    if (!analysis) return;
    const options = applyRemedy(askedOptions(analysis), remedy, analysis.result.settings);
    this.#set({ form: formOf(options, form.naming) });
    await this.estimate("remedy");
  }

  /** The same for a question that was refused. */
  async mend(remedy: Remedy): Promise<void> {
    const { table, form } = this.state;
    if (!table) return;
    const options = applyRemedy(optionsOf(form, table.columns), remedy, form);
    this.#set({ form: formOf(options, form.naming) });
    await this.estimate();
  }

  /** Notes that the result on show is in a file, and with it the choices unless they moved on. */
  markSaved(): void {
    const { analysis, form } = this.state;
    this.#saved = { analysis, form: this.isStale() ? null : form };
  }

  /** Whether leaving the page would lose more than two clicks bring back. */
  hasUnsavedWork(): boolean {
    const { table, form, analysis } = this.state;
    if (analysis) return analysis !== this.#saved?.analysis || form !== this.#saved.form;
    if (!table) return false;
    return !table.example || !sameValue(form, formOf(table.example.options));
  }

  estimate(kind: "estimate" | "remedy" = "estimate"): Promise<void> {
    return this.#perform(kind, STAGES.preparing, async (job) => {
      const { table, form } = this.state;
      if (!table) throw new Error("Load a table first.");
      const { signal } = job;
      const options = withRepeats(optionsOf(form, table.columns), table.rowCount);
      // Or a later change of outcome would make this one a covariate again.
      this.edit({ covariates: freeCovariates(form) });
      const { result, truths } = await table.worker.call("estimate", options, {
        signal,
        onProgress: ({ stage, fraction }) =>
          job.report(STAGES[stage], fraction * (1 - UNADJUSTED_SHARE)),
        onPreview: (preview) =>
          job.reportEarly({
            ...preview,
            treatment: namingOf(form.naming, options.treatment),
            outcome: namingOf(form.naming, [options.outcome].flat()[0]),
          }),
      });
      if (result.effects.length === 0) {
        throw new Error("The only dose asked for is the reference. Add another to Doses.");
      }
      const analysis: Analysis = { source: table.source, options, result, comparisons: [], truths };
      if (result.settings.method !== "unadjusted") {
        const onProgress = ({ fraction }: Progress): void =>
          job.report("Computing the unadjusted figure", 1 - UNADJUSTED_SHARE * (1 - fraction));
        analysis.comparisons.push(
          await compareWith("unadjusted", analysis, table.worker, { signal, onProgress }),
        );
      }
      this.#set({ analysis });
    });
  }

  /** Adds each method's answer as it comes, so that cancelling keeps those that are done. */
  compare(): Promise<void> {
    return this.#perform("compare", "Comparing methods", async (job) => {
      let { analysis, table } = this.state;
      if (!analysis || !table) return;
      const done = [analysis.result.settings, ...analysis.comparisons].map(({ method }) => method);
      const methods = METHOD_NAMES.filter((method) => !done.includes(method));
      for (const [index, method] of methods.entries()) {
        const comparison = await compareWith(method, analysis, table.worker, {
          signal: job.signal,
          onProgress: ({ fraction }) =>
            job.report(`Running ${METHODS[method].name}`, (index + fraction) / methods.length),
        });
        analysis = { ...analysis, comparisons: [...analysis.comparisons, comparison] };
        this.#set({ analysis });
      }
    });
  }

  /** Runs the analysis on show again with more of its sensitivity, and keeps its comparisons. */
  deepen(kind: JobKind, more: Pick<AnalysisOptions, "benchmarks" | "oddsBounds">): Promise<void> {
    return this.#perform(kind, STAGES.preparing, async (job) => {
      const { analysis, table } = this.state;
      if (!analysis || !table) return;
      const options = { ...analysis.options, ...more };
      const { result } = await table.worker.call("estimate", options, {
        signal: job.signal,
        onProgress: ({ stage, fraction }) => job.report(STAGES[stage], fraction),
      });
      // The page moves to the headline only when the effects are new.
      const { effects } = analysis.result;
      if (sameValue(effects, result.effects)) result.effects = effects;
      this.#set({ analysis: { ...analysis, options, result } });
    });
  }

  holdsDataOf({ source }: Analysis): boolean {
    return this.state.table !== null && sameTable(this.state.table.source, source);
  }

  /** Whether the result on show answers another question than the one now asked. */
  isStale(): boolean {
    const { analysis, table, form } = this.state;
    if (!analysis || !table) return false;
    try {
      const [asked, answered] = [form, formOf(analysis.options)].map((choices) => {
        const options = withRepeats(optionsOf(choices, table.columns), table.rowCount);
        // These two add to an answer, and leave it as it is.
        const { benchmarks, oddsBounds, ...question } = options;
        return { ...question, covariates: options.covariates.toSorted() };
      });
      return !this.holdsDataOf(analysis) || !sameValue(asked, answered);
    } catch {
      return true;
    }
  }

  /** A saved analysis's file is read as it was then, and a corrected file keeps its options. */
  #readOptionsFor(file: File): ReadOptions {
    const { analysis, attempt } = this.state;
    if (attempt?.kind === "file" && attempt.file.name === file.name) {
      // The correction may have been to delete the rows above the header.
      const { header, ...others } = attempt.readOptions;
      return attempt.file.size === file.size ? attempt.readOptions : others;
    }
    const source = analysis?.source;
    return source?.kind === "file" && source.bytes === file.size ? source.readOptions : {};
  }

  async #perform(kind: JobKind, label: string, work: (job: Job) => Promise<void>): Promise<void> {
    this.cancel();
    const job = new Job(kind, label);
    this.#set({ job, ending: null });
    const ending = await work(job).then(
      () => null,
      (error) => ({
        kind,
        error: job.signal.aborted ? null : messageOf(error),
        remedies: error?.remedies ?? [],
      }),
    );
    if (this.state.job === job) this.#set({ job: null, ending });
  }

  #set(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    this.onChange?.();
  }

  #readSaved(file: File, signal: AbortSignal): Promise<Analysis> {
    const worker = new TableWorker(this.#startWorker());
    return worker.call("openSaved", file, { signal }).finally(() => worker.close());
  }

  /** Each table gets a new worker: ending it is the only way to cancel reading. */
  async #loadTable(input: Input, signal: AbortSignal): Promise<LoadedTable> {
    const worker = new TableWorker(this.#startWorker());
    try {
      return { ...(await worker.call("load", input, { signal })), input, worker };
    } catch (error) {
      worker.close();
      throw error;
    }
  }
}
