/// <reference path="./embedded.d.ts" />
import createCore from "virtual:bnnw/glue";
import type { CoreAnalysis, CoreModule, Outcome } from "./core.js";
import type { Answer, Step } from "./protocol.js";

/** An instance of the core, with its copy of each analysis in progress. */
export class Host {
  readonly #analyses = new Map<number, CoreAnalysis>();
  readonly #core: CoreModule;
  readonly #memory: WebAssembly.Memory | undefined;

  private constructor(core: CoreModule, memory: WebAssembly.Memory | undefined) {
    this.#core = core;
    this.#memory = memory;
  }

  static async create(module: WebAssembly.Module): Promise<Host> {
    let memory: WebAssembly.Memory | undefined;
    const core = await new Promise<CoreModule>((resolve, reject) => {
      createCore({
        instantiateWasm(imports, receive) {
          WebAssembly.instantiate(module, imports)
            .then((instance) => {
              // Emscripten shortens the names of exports.
              memory = Object.values(instance.exports).find(
                (value) => value instanceof WebAssembly.Memory,
              );
              receive(instance, module);
            })
            .catch(reject);
          return {};
        },
      }).then(resolve, reject);
    });
    return new Host(core, memory);
  }

  /** Throws only if the module traps. */
  perform(step: Step): Answer {
    const outcome = this.#outcomeOf(step);
    return { outcome, heapBytes: this.#memory?.buffer.byteLength ?? 0 };
  }

  release(call: number): void {
    this.#analyses.get(call)?.delete();
    this.#analyses.delete(call);
  }

  #outcomeOf(step: Step): Outcome<unknown> {
    if (step.kind === "load") {
      const analysis = new this.#core.Analysis();
      this.#analyses.set(step.call, analysis);
      return analysis.load(step.sample, step.options);
    }
    const analysis = this.#analyses.get(step.call);
    if (!analysis) throw new Error("the analysis is not loaded");
    for (const [task, output] of step.inputs) {
      const provided = analysis.provide(task, output);
      if ("error" in provided) return provided;
    }
    return step.kind === "run" ? analysis.run(step.task) : analysis.summarise();
  }
}
