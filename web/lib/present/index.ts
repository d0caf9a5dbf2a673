// The one description of a result. The terminal, the page and the report's formats only render it.
import { levelText } from "../description/effects.js";
import { isOf, ofOutcome, outcomeText } from "../description/outcomes.js";
import { inOwnWords } from "../description/own-words.js";
import type { Result } from "../result/types.js";
import { list, paragraph, type Section, section } from "./blocks.js";
import { contrasts, isDose } from "./parts.js";
import { responseTables } from "./sections/effects.js";
import { methodsSection, sourcesSection } from "./sections/methods.js";
import { outcomeNames, outcomesSection } from "./sections/outcomes.js";
import { questionSection } from "./sections/question.js";
import { summarySection } from "./sections/summary.js";
import { targetingSections } from "./sections/targeting.js";
import { studyOf } from "./studies/index.js";
import { type Context, choose, type View } from "./view.js";

export interface Presentation {
  title: string;
  view: View;
  /** In a paper's order. */
  sections: Section[];
}

/** A curve that was asked for at its reference alone. */
function withoutEffects(title: string, result: Result): Presentation {
  const [response] = result.responses;
  const text =
    "This result holds no effect, as its only dose is the reference. Ask for other doses.";
  const warnings = list(result.warnings.map(({ message }) => message));
  return {
    title,
    view: { result, effect: { ...response, reference: response.treatment } },
    sections: [
      section({ title: "", place: "answer" }, paragraph(text), warnings, responseTables(result)),
    ],
  };
}

export function present(held: Result, context: Context = {}): Presentation {
  const [report, outcomeMenu] = choose(
    context,
    { name: "outcome", label: "Outcome in the headline" },
    held.outcomes ?? [],
    (one) => ({ value: outcomeText(one), label: outcomeText(one) }),
  );
  const ofChosen = (one: Result): Result =>
    inOwnWords(
      ofOutcome(
        one,
        one.outcomes?.find((own) => report && isOf(own, report)),
      ),
    );
  const result = ofChosen(held);
  const comparisons = context.comparisons?.map((other) =>
    "result" in other ? { ...other, result: ofChosen(other.result) } : other,
  );
  const title = `The effect of ${result.settings.treatment} on ${outcomeNames(result)}`;
  if (contrasts(result.effects).length === 0) return withoutEffects(title, result);
  const study = studyOf(result);
  const { effects, usual } = study.leads(result);
  const [effect, menu] = choose(
    context,
    { name: "treatment", label: `${isDose(result) ? "Dose" : "Level"} in the headline` },
    effects,
    ({ treatment }) => ({ value: treatment, label: levelText(treatment) }),
    usual,
  );
  const view = { ...context, comparisons, result, effect };
  const own = study.sections(view);
  const answers = own.findLastIndex(({ place }) => place === "answer") + 1;
  const sections = [
    summarySection(view, study, [...outcomeMenu, ...menu]),
    questionSection(view, study),
    outcomesSection(held, view),
    ...own.slice(0, answers),
    ...targetingSections(view),
    ...own.slice(answers),
    methodsSection(view, study),
    sourcesSection(view),
  ];
  return {
    title,
    view,
    sections: sections.filter(({ blocks }) => blocks.length > 0),
  };
}
