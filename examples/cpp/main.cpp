// Training raises earnings by 1, but the more skilled are more likely to take it.
#include <bnnw/bnnw.hpp>
#include <cstdio>
#include <random>

int main() {
  std::mt19937 generator(1);
  std::normal_distribution<double> normal;
  bnnw::Sample sample;
  sample.covariateNames = {"skill"};
  for (int row = 0; row < 2000; ++row) {
    const double skill = normal(generator);
    const double trained = 0.6 * skill + normal(generator) > 0 ? 1 : 0;
    sample.covariates.push_back(skill);
    sample.treatment.push_back(trained);
    sample.outcome.push_back(trained + skill + normal(generator));
  }

  try {
    const bnnw::Result raw = bnnw::estimate(sample, {.method = bnnw::Method::Unadjusted});
    const bnnw::Result adjusted = bnnw::estimate(sample);
    const bnnw::Effect& effect = adjusted.effects.front();
    std::printf("Raw difference: %.2f\n", raw.effects.front().estimate);
    std::printf("Adjusted effect: %.2f (95%% interval %.2f to %.2f)\n", effect.estimate,
                effect.lower.value(), effect.upper.value());
    for (const bnnw::Warning& warning : adjusted.warnings) std::puts(warning.message.c_str());
  } catch (const bnnw::Error& error) {
    std::fprintf(stderr, "%s: %s\n", error.code().c_str(), error.what());
    return 1;
  }
}
