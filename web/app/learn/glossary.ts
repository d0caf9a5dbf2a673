/** How a term may be written, and what it means. The first pattern that matches a place wins. */
const TERMS: readonly (readonly [pattern: string, meaning: string])[] = [
  [
    "hidden confounders?",
    "A confounder that is not in the table, so that nothing can adjust for it.",
  ],
  [
    "confound(?:ers?|ing)",
    "A confounder affects both who is treated and the outcome. Confounding is the false effect that it leaves in a plain comparison.",
  ],
  [
    "covariates?",
    "A column that describes each row, and that the analysis adjusts for. It should be settled before the treatment.",
  ],
  [
    "censor(?:ing|ed)",
    "A time is censored when follow-up ends before the event, so that the true time is only known to be longer.",
  ],
  [
    "instrument",
    "Something as good as random that moves the treatment, and reaches the outcome in no other way.",
  ],
  [
    "compliers?",
    "Those whose treatment the instrument decides: they are treated with it, and not without.",
  ],
  ["F statistic", "The instrument's effect on the treatment over its standard error, squared."],
  [
    "parallel trends",
    "The assumption that, without the treatment, the treated would have changed as the comparison did.",
  ],
  [
    "event study",
    "A plot of the effect by time since treatment began. Before it, the effect should be zero.",
  ],
  [
    "mediator",
    "Something that the treatment changes, and that changes the outcome in turn. Part of the effect passes through it.",
  ],
  [
    "collider",
    "Something that two others both affect. Comparing rows that are alike in it makes those two look related.",
  ],
  [
    "unadjusted",
    "The plain comparison of the treated with the untreated, which ignores how else they differ.",
  ],
  ["adjust(?:s|ed|ing)? for", "To compare only rows that are alike in this respect."],
  [
    "effective rows",
    "How many equally weighted rows would give the same precision. Uneven weights lower it.",
  ],
  [
    "weight(?:s|ed)?",
    "A weight is how many times a row counts in an average. Rows whose treatment was unusual for their kind get large ones.",
  ],
  [
    "BNNW",
    "Balanced neural networks weighting, this page's method: a network's weights, corrected until they balance what matters.",
  ],
  [
    "DNNW",
    "Deep neural network weighting: the network's weights as they come, with no correction.",
  ],
  ["AIPW", "Augmented inverse probability weighting: IPW, corrected with an outcome model."],
  ["IPW", "Inverse probability weighting: each row counts as one over its propensity."],
  [
    "propensit(?:y|ies)",
    "A row's chance of the treatment that it got, estimated from its covariates.",
  ],
  [
    "(?:neural )?networks?",
    "A flexible function fitted to data. Here it learns each row's weight from its treatment and covariates.",
  ],
  ["learners?", "Any method that fits a prediction to data, such as a network."],
  [
    "outcome models?",
    "A prediction of each row's outcome under each treatment, from its covariates.",
  ],
  [
    "cross-fit(?:s|ting|ted)",
    "Training on some rows and predicting the others, in turn, so that no row is judged by a model that has seen it.",
  ],
  ["folds?", "One of the equal parts into which the rows are dealt at random."],
  [
    "calibrat(?:ion|es?|ed)",
    "Changing the weights as little as possible until each group's predicted outcomes average exactly what the whole sample's do.",
  ],
  ["balanced?", "Groups are balanced when, with the weights, their covariates look alike."],
  [
    "bootstrap",
    "Repeating an analysis on random reweightings of one sample, to see how far the estimate would move in another.",
  ],
  [
    "intervals?",
    "A range around an estimate, built so as to hold the truth in a stated share of studies, usually 95%.",
  ],
  ["bias(?:ed)?", "The part of an error that does not average out over many studies."],
  ["standard deviation", "The typical distance of values from their mean."],
  [
    "overlap",
    "Every kind of row has some chance of each treatment, so that each has others to be compared with.",
  ],
  ["dose-response curve", "The mean outcome if everyone took the same dose, drawn for each dose."],
  [
    "quantiles?",
    "The value below which a given share falls. One in ten is below the 0.1 quantile, and half are below the 0.5 quantile.",
  ],
  [
    "BIC",
    "The Bayesian information criterion: a score that rewards a curve's fit and charges for each term.",
  ],
  [
    "causal diagram",
    "Each arrow runs from a cause to something that it affects. It states what we believe, which the data cannot prove.",
  ],
];

const anyTerm = new RegExp(
  `\\b(?:${TERMS.map(([pattern]) => `(${pattern})`).join("|")})\\b(?:'s)?[.,:;?]?`,
  "gi",
);

export interface Piece {
  /** A term's text runs on through any possessive or punctuation, which must share its line. */
  text: string;
  meaning?: string;
}

/** Cuts a passage into plain pieces and the first use of each term. */
export function findTerms(passage: string): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (const match of passage.matchAll(anyTerm)) {
    const [, meaning] = TERMS[match.slice(1).findIndex(Boolean)];
    if (pieces.some((piece) => piece.meaning === meaning)) continue;
    pieces.push({ text: passage.slice(done, match.index) }, { text: match[0], meaning });
    done = match.index + match[0].length;
  }
  return [...pieces, { text: passage.slice(done) }];
}
