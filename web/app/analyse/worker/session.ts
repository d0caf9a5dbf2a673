import { BnnwError, type Column, estimate, type Result, type Table } from "bnnw";
import { dateText } from "../../../lib/description/days.js";
import { mainKey } from "../../../lib/description/estimands.js";
import { ownWord } from "../../../lib/description/own-words.js";
import { sameEstimand } from "../../../lib/description/subgroups.js";
import { EXTRAS, type ExtendedOptions } from "../../../lib/extras.js";
import { csvBeside } from "../../../lib/present/csv.js";
import { type AnalysisOptions, messageOf, type TrueEffect } from "../model.js";
import { parseSaved } from "../saved/parse.js";
import type { Controls } from "./client.js";
import { type Loaded, load } from "./load.js";
import { Memory } from "./memory.js";
import type { AnswerOf, ArgumentOf, CallName, Reply, Request } from "./protocol.js";
import { warmUp } from "./warm-up.js";

type Handlers = {
  [Name in CallName]: (argument: ArgumentOf<Name>, controls: Controls) => Promise<AnswerOf<Name>>;
};

function truthsOf({ effects, settings }: Result, { simulation }: Loaded): TrueEffect[] {
  const sameQuestion =
    simulation?.options.treatment === settings.treatment &&
    simulation.options.outcome === settings.outcome &&
    // The design knows nothing of a part of its rows, of counts, or of an outcome turned round.
    !settings.where &&
    !settings.outcomes &&
    !settings.randomized &&
    settings.instrument === undefined &&
    settings.frequency === undefined &&
    simulation.options.status === settings.status &&
    settings.event !== 0 &&
    (settings.censored ?? 0) === 0;
  if (!sameQuestion) return [];
  try {
    return effects
      .filter((row) => sameEstimand(row, mainKey(settings)))
      .map((row) => ({ treatment: row.treatment, effect: simulation.truth.effect(row, settings) }));
  } catch (error) {
    // A design has no truth between its levels, where a user who calls them doses asks for one.
    if (error instanceof BnnwError) return [];
    throw error;
  }
}

/** As the table writes them. */
function cellsOf(column: Column): ArrayLike<unknown> {
  if (column.type === "boolean") return column.values.map((cell) => ownWord(cell, column.words));
  if (column.type !== "date") return column.values;
  return Array.from(column.values, (days) => (Number.isNaN(days) ? null : dateText(days)));
}

function failureOf(error: unknown): Extract<Reply, { failure: unknown }>["failure"] {
  if (error instanceof BnnwError)
    return { code: error.code, message: error.message, remedies: error.remedies };
  if (error instanceof DOMException && /^Not(Readable|Found)Error$/.test(error.name)) {
    const message = "The file has changed or moved since it was chosen. Choose it again.";
    return { code: null, message };
  }
  return { code: null, message: messageOf(error) };
}

/** Holds one table, and gives what answers requests about it. */
export function startSession(reply: (message: Reply) => void): (request: Request) => Promise<void> {
  let loaded: Loaded | undefined;
  /** Ends with this session, and so with the table. */
  const memory = new Memory();
  const warming = new AbortController();
  const running = new Map<number, AbortController>();

  function held(): Loaded {
    if (!loaded) throw new Error("No table is loaded. Choose the file again.");
    return loaded;
  }

  function analyse(
    options: AnalysisOptions,
    { onPreview, ...controls }: Controls,
  ): Promise<Result> {
    warming.abort();
    const extended: ExtendedOptions = { ...options, ...controls, [EXTRAS]: { memory, onPreview } };
    return estimate(held().data, extended);
  }

  const handlers: Handlers = {
    async load(input) {
      loaded = await load(input);
      void warmUp(loaded.summary.rowCount, warming.signal);
      return loaded.summary;
    },
    async estimate(options, controls) {
      const result = await analyse(options, controls);
      return { result, truths: truthsOf(result, held()) };
    },
    async compare(options, { signal, onProgress }) {
      const result = await analyse(options, { signal, onProgress });
      return { ...result, draws: [], weights: [] };
    },
    async openSaved(file) {
      return parseSaved(await file.text());
    },
    async tableCsv(result) {
      const { simulation, data } = held();
      const columns = simulation
        ? Object.entries(simulation.data)
        : (data as Table).columns.map((own): [string, ArrayLike<unknown>] => [
            own.name,
            cellsOf(own),
          ]);
      return csvBeside(columns, result);
    },
    async exampleCsv() {
      const { simulation, summary } = held();
      const data = simulation?.data ?? {};
      const columns = Object.values(data);
      const rows = Array.from({ length: summary.rowCount }, (_, row) =>
        columns.map((column) => column[row]),
      );
      return [Object.keys(data), ...rows].map((cells) => `${cells.join(",")}\r\n`).join("");
    },
  };

  return async (request) => {
    if ("abort" in request) return running.get(request.abort)?.abort();
    const { id, name, argument } = request;
    const controller = new AbortController();
    running.set(id, controller);
    try {
      const answer = await handlers[name](argument as never, {
        signal: controller.signal,
        onProgress: (progress) => reply({ id, progress }),
        onPreview: (preview) => reply({ id, preview }),
      });
      reply({ id, answer });
    } catch (error) {
      reply({ id, failure: failureOf(error) });
    } finally {
      running.delete(id);
    }
  };
}
