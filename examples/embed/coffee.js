// A teacher's own lesson: a sample, its truth, and its sliders.
bnnw.defineLesson({
  name: "coffee",
  title: "Does coffee cost sleep?",
  story:
    "People under stress drink more coffee, and sleep less whatever they drink. That is confounding: the plain comparison blames coffee for both.",
  sliders: {
    pull: { label: "Stress drives coffee", min: 0, max: 2, step: 0.25, initial: 1 },
    effect: { label: "True effect, in minutes", min: -40, max: 0, step: 5, initial: -15 },
  },
  draw: ({ pull, effect }, random) =>
    Array.from({ length: 800 }, () => {
      const stress = random.normal();
      const coffee = random.bernoulli(1 / (1 + Math.exp(-pull * stress)));
      return { stress, coffee, sleep: 440 + effect * coffee - 30 * stress + 25 * random.normal() };
    }),
  truth: ({ effect }) => effect,
  options: { treatment: "coffee", outcome: "sleep", covariates: ["stress"] },
  question:
    "Set the true effect to 0. How much sleep does the unadjusted figure say that coffee costs?",
});
