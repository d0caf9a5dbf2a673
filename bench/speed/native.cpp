// Times the native core. It prints "{}" once it is ready, then answers each line on its input
// with one timed estimate, as a line of JSON.
//
//   bnnw_bench FILE THREADS DRAWS [QUANTILE...]

#include <array>
#include <chrono>
#include <iostream>
#include <string>
#include <utility>
#include <vector>

#include "../lib/columns.hpp"
#include "bnnw/bnnw.hpp"

namespace {

using Clock = std::chrono::steady_clock;

void timeEstimate(const bnnw::Sample& sample, const bnnw::Options& options, int threads) {
  const Clock::time_point start = Clock::now();
  std::array<double, 4> stages{};
  bnnw::Stage current = bnnw::Stage::Preparing;
  Clock::time_point since = start;
  const auto enter = [&](bnnw::Stage stage) {
    const Clock::time_point now = Clock::now();
    const std::chrono::duration<double> spent = now - std::exchange(since, now);
    stages.at(static_cast<std::size_t>(std::exchange(current, stage))) += spent.count();
  };
  const auto onProgress = [&](const bnnw::Progress& progress) {
    enter(progress.stage);
    return true;
  };
  const bnnw::Result result =
      bnnw::estimate(sample, options, {.threads = threads, .onProgress = onProgress});
  enter(current);

  const std::chrono::duration<double> total = since - start;
  std::cout << R"({"seconds":)" << total.count() << R"(,"estimates":[)"
            << result.effects.front().estimate << R"(],"stages":{"preparing":)" << stages[0]
            << R"(,"learning":)" << stages[1] << R"(,"bootstrap":)" << stages[2] << R"(,"summary":)"
            << stages[3] << "}}\n"
            << std::flush;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> args(argv + 1, argv + argc);
  if (args.size() < 3) throw std::runtime_error("Give FILE THREADS DRAWS [QUANTILE...]");
  const bnnw::Sample sample = readColumns(args[0]);
  bnnw::Options options;
  options.bootstrap = std::stoi(args[2]);
  for (std::size_t i = 3; i < args.size(); ++i) options.quantiles.push_back(std::stod(args[i]));

  std::cout << "{}\n" << std::flush;
  for (std::string line; std::getline(std::cin, line);) {
    timeEstimate(sample, options, std::stoi(args[1]));
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
