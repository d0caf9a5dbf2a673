import {
  BnnwError,
  contrast,
  estimate,
  type Progress,
  predictEffects,
  type Result,
  sensitivity,
} from "bnnw";
import { summary } from "../../web/cli/summary.js";
import { applyRemedy } from "../../web/lib/description/remedy.js";
import { Predictions, Result as RESULT } from "../../web/lib/result/schema/index.js";
import { type SentColumn, tableOf } from "./columns.js";
import { clientOptions, inClientTerms, packageOptions, withCamelKeys } from "./options.js";
import { shaped } from "./shape.js";
import { argumentsIn, type Language } from "./syntax.js";

interface Request {
  call: keyof typeof CALLS;
  language: Language;
  /** In snake case. For a contrast, its terms. */
  options: Record<string, unknown>;
  columns?: SentColumn[];
  rows?: number;
  /** The JSON that an earlier `estimate` gave. */
  result?: string;
}

export type Event =
  | { progress: Progress }
  | { answer: unknown }
  | { error: { code: BnnwError["code"]; message: string } };

const wording =
  ({ columns = [] }: Request) =>
  (message: string): string =>
    inClientTerms(
      message,
      columns.map(({ name }) => name),
    );

/** Each message ends with the arguments that would mend it. */
function warningsOf({ warnings, settings }: Result, request: Request): object[] {
  return warnings.map(({ code, message, remedies = [] }) => {
    const offered = remedies.map((remedy) => {
      const unset = Object.fromEntries((remedy.unset ?? []).map((name) => [name, null]));
      const options = clientOptions({ ...unset, ...applyRemedy({}, remedy, settings) });
      return { label: remedy.label, options };
    });
    const advice = offered.map(
      ({ label, options }) => `  ${label}: ${argumentsIn(request.language, options)}`,
    );
    return { code, message: [wording(request)(message), ...advice].join("\n"), remedies: offered };
  });
}

async function analyse(
  request: Request,
  cells: Uint8Array,
  emit: (event: Event) => void,
): Promise<object> {
  const table = tableOf(request.columns ?? [], request.rows ?? 0, cells);
  let percent = -1;
  const result = await estimate(table, {
    ...packageOptions(request.options),
    onProgress(progress) {
      if (Math.floor(100 * progress.fraction) > percent) emit({ progress });
      percent = Math.floor(100 * progress.fraction);
    },
  });
  return {
    fields: shaped(result, RESULT, table.rowCount),
    warnings: warningsOf(result, request),
    summary: wording(request)(
      summary(result, {
        offer: ({ label, set = {} }) =>
          `${label}: ${argumentsIn(request.language, clientOptions(set))}`,
      }),
    ),
    json: JSON.stringify(result),
  };
}

const resultOf = ({ result }: Request): Result => JSON.parse(result ?? "null");

const CALLS = {
  estimate: analyse,
  contrast: (request: Request): unknown =>
    shaped([contrast(resultOf(request), request.options.terms as never)]),
  sensitivity: (request: Request): unknown =>
    shaped(sensitivity(resultOf(request), withCamelKeys(request.options) as never)),
  predictEffects(request: Request, cells: Uint8Array): unknown {
    const table = tableOf(request.columns ?? [], request.rows ?? 0, cells);
    return shaped(predictEffects(resultOf(request), table), Predictions, table.rowCount);
  },
  async report(request: Request): Promise<string> {
    const { report } = await import("bnnw/report");
    const { comparisons = [], ...options } = withCamelKeys(request.options);
    const others = (comparisons as string[]).map((json) => JSON.parse(json));
    return report(resultOf(request), { ...options, comparisons: others });
  },
};

/** Answers one request. Anything but a refusal is thrown, and ends the process with its stack. */
export async function serve(input: Buffer, emit: (event: Event) => void): Promise<void> {
  const end = input.indexOf("\n");
  const request: Request = JSON.parse(input.toString("utf8", 0, end));
  try {
    emit({ answer: await CALLS[request.call](request, input.subarray(end + 1), emit) });
  } catch (error) {
    if (!(error instanceof BnnwError)) throw error;
    emit({ error: { code: error.code, message: wording(request)(error.message) } });
  }
}
