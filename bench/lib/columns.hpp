#pragma once

#include <fstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "bnnw/sample.hpp"

/// Reads the file that bench/lib/columns.mjs writes: as doubles, the numbers of rows and
/// covariates, then the treatment, the outcome and each covariate.
inline bnnw::Sample readColumns(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  const auto next = [&](double count) {
    std::vector<double> values(static_cast<std::size_t>(count));
    file.read(static_cast<char*>(static_cast<void*>(values.data())),
              static_cast<std::streamsize>(values.size() * sizeof(double)));
    if (!file) throw std::runtime_error("Cannot read " + path);
    return values;
  };
  const std::vector<double> shape = next(2);
  bnnw::Sample sample;
  sample.treatment = next(shape[0]);
  sample.outcome = next(shape[0]);
  sample.covariates = next(shape[0] * shape[1]);
  return sample;
}
