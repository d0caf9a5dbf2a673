// Reads "rows covariates", then the treatment, the outcome and each covariate, from standard input.
// Prints the estimate and standard error of each effect on the mean and the median.
#include <bnnw/bnnw.hpp>
#include <iomanip>
#include <iostream>

int main() {
  std::size_t rows = 0;
  std::size_t covariates = 0;
  std::cin >> rows >> covariates;
  const auto read = [](std::size_t count) {
    std::vector<double> values(count);
    for (double& value : values) std::cin >> value;
    return values;
  };
  const bnnw::Sample sample{read(rows), read(rows), read(rows * covariates)};
  for (const bnnw::Effect& effect : bnnw::estimate(sample, {.quantiles = {0.5}}).effects) {
    std::cout << std::setprecision(17) << effect.estimate << ' ' << *effect.stdError << '\n';
  }
}
