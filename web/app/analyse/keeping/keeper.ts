import { type Input, messageOf } from "../model.js";
import type { Form } from "../question/form.js";
import { serialise } from "../saved/format.js";
import type { State, Workspace } from "../workspace.js";
import { deleteParts, readParts, STORE_NAME, writeParts } from "./store.js";

interface Kept {
  input: Input | null;
  form: Form;
  /** A saved analysis, which any later release can open. */
  analysis: File | null;
}

/** The tab that last wrote the kept work, or null if the user has not asked to keep any. */
function lastWriter(): string | null {
  try {
    return localStorage.getItem(STORE_NAME);
  } catch {
    return null;
  }
}

/** A file on disk may move or change, so its contents are what is kept. */
async function copyOf(input: Input | undefined): Promise<Input | null> {
  if (input?.kind !== "file") return null;
  return { ...input, file: new File([await input.file.arrayBuffer()], input.file.name) };
}

/** Keeps the user's own table, choices and result on this device, if they ask for it. */
export class Keeper {
  problem: string | null = null;
  /** Whether the browser has promised not to delete the work by itself. */
  isLasting = false;
  onChange: (() => void) | undefined;
  readonly #workspace: Workspace;
  readonly #tab = String(Math.random());
  #written: State | null = null;
  #queue = Promise.resolve();

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  get isOn(): boolean {
    return lastWriter() !== null;
  }

  /** Whether the device holds what is on show. */
  get isCurrent(): boolean {
    const parts = ["table", "form", "analysis"] as const;
    const same = parts.every((part) => this.#written?.[part] === this.#workspace.state[part]);
    return same && lastWriter() === this.#tab;
  }

  turn(on: boolean): void {
    this.#written = null;
    this.#enqueue("The browser would not change what it keeps", async () => {
      if (!on) {
        await deleteParts();
        return localStorage.removeItem(STORE_NAME);
      }
      localStorage.setItem(STORE_NAME, this.#tab);
    });
    if (on) this.#askStorage("persist");
    this.keep();
  }

  restore(): void {
    if (!this.isOn) return;
    this.#askStorage("persisted");
    this.#enqueue("The kept work could not be read", async () => {
      const { input = null, form, analysis = null } = await readParts<Kept>();
      const { table, job } = this.#workspace.state;
      if (form && !table && !job) await this.#workspace.restore(input, form, analysis);
    });
  }

  keep(): void {
    this.#enqueue("Your work could not be kept, so save the analysis", async () => {
      const { state } = this.#workspace;
      const { table, form, analysis } = state;
      // An example must not take the place of the user's own work.
      const isOwn = (table ?? analysis)?.source.kind === "file";
      if (!this.isOn || !isOwn || this.isCurrent) return;
      const earlier = lastWriter() === this.#tab ? this.#written : null;
      const parts: Partial<Kept> = { form };
      if (earlier?.table !== table) parts.input = await copyOf(table?.input);
      if (earlier?.analysis !== analysis) {
        parts.analysis = analysis && new File([serialise(analysis)], "analysis.bnnw.json");
      }
      localStorage.setItem(STORE_NAME, this.#tab);
      this.#written = null;
      await writeParts(parts);
      this.#written = state;
      this.problem = null;
    });
  }

  /** Not queued: Firefox asks the user, who may never answer. Without HTTPS there is nobody to ask. */
  async #askStorage(question: "persist" | "persisted"): Promise<void> {
    this.isLasting = (await navigator.storage?.[question]?.().catch(() => false)) ?? false;
    this.onChange?.();
  }

  #enqueue(failure: string, work: () => Promise<void>): void {
    this.#queue = this.#queue
      .then(work)
      .catch((error) => {
        this.problem = `${failure}: ${messageOf(error)}`;
      })
      .then(() => this.onChange?.());
  }
}
