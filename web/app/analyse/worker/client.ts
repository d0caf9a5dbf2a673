import type { ErrorCode, EstimateOptions, Remedy } from "bnnw";
import type { Extras } from "../../../lib/extras.js";
import type { AnswerOf, ArgumentOf, CallName, Reply, Request } from "./protocol.js";

/** A failure in the worker. `code` is null unless the package refused. */
export class WorkerFailure extends Error {
  readonly code: ErrorCode | null;

  readonly remedies: Remedy[];

  constructor(code: ErrorCode | null, message: string, remedies: Remedy[] = []) {
    super(message);
    this.code = code;
    this.remedies = remedies;
  }
}

export type Controls = Pick<EstimateOptions, "signal" | "onProgress"> & Pick<Extras, "onPreview">;

/** A worker that runs `main.ts`, or what stands in for one. */
export interface Port {
  postMessage(request: Request): void;
  terminate(): void;
  onmessage: ((event: MessageEvent<Reply>) => void) | null;
  onerror?: Worker["onerror"];
  onmessageerror?: Worker["onmessageerror"];
}

const STOPPED =
  "The page's background worker stopped or could not start. Check your connection, then choose " +
  "the table again.";

/** The page's end of a worker that holds one table. */
export class TableWorker {
  readonly #worker: Port;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #calls = 0;
  #closed = false;

  constructor(worker: Port) {
    this.#worker = worker;
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#waiting.get(data.id)?.(data);
    this.#worker.onerror = () => this.close();
    this.#worker.onmessageerror = () => this.close();
  }

  /** An aborted call rejects at once, even while the worker is too busy to hear of it. */
  call<Name extends CallName>(
    name: Name,
    argument: ArgumentOf<Name>,
    { signal, onProgress, onPreview }: Controls = {},
  ): Promise<AnswerOf<Name>> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.#closed) throw new WorkerFailure(null, STOPPED);
      const id = this.#calls++;
      const abort = (): void => {
        this.#waiting.delete(id);
        this.#post({ abort: id });
        reject(signal?.reason);
      };
      signal?.addEventListener("abort", abort);
      this.#waiting.set(id, (reply) => {
        if ("progress" in reply) return onProgress?.(reply.progress);
        if ("preview" in reply) return onPreview?.(reply.preview);
        this.#waiting.delete(id);
        signal?.removeEventListener("abort", abort);
        if ("answer" in reply) resolve(reply.answer as AnswerOf<Name>);
        else
          reject(
            new WorkerFailure(reply.failure.code, reply.failure.message, reply.failure.remedies),
          );
      });
      this.#post({ id, name, argument });
    });
  }

  close(): void {
    this.#closed = true;
    for (const id of this.#waiting.keys()) this.#post({ abort: id });
    this.#worker.terminate();
    for (const [id, settle] of this.#waiting) {
      settle({ id, failure: { code: null, message: STOPPED } });
    }
  }

  #post(request: Request): void {
    this.#worker.postMessage(request);
  }
}
