#include "tasks/keys.hpp"

#include <algorithm>
#include <cstring>
#include <map>

#include "data/names.hpp"
#include "data/random.hpp"

namespace bnnw::internal {
namespace {

/// 128 bits that stand for all that was added, in its order.
class Digest {
 public:
  void operator()(const char* /*name*/, auto& member) { add(member); }

  void add(const Digest& other) { mix(other.low_), mix(other.high_); }

  template <typename Value>
  void add(const Value& value) {
    if constexpr (std::is_arithmetic_v<Value> || std::is_enum_v<Value>) {
      std::uint64_t word = 0;
      std::memcpy(&word, &value, sizeof value);
      mix(word);
    } else if constexpr (requires { value.has_value(); }) {
      add(value.has_value());
      if (value) add(*value);
    } else if constexpr (requires { value.size(); }) {
      add(value.size());
      for (const auto& element : value) add(element);
    } else {
      // The list of fields also serves readers that write.
      fields(*this, const_cast<Value&>(value));
    }
  }

  [[nodiscard]] std::string text() const {
    return std::to_string(high_) + '-' + std::to_string(low_);
  }

 private:
  void mix(std::uint64_t word) {
    low_ = Random(low_ ^ word).next() + high_;
    high_ = Random(high_ + word).next() ^ low_;
  }

  std::uint64_t low_ = 0;
  std::uint64_t high_ = 1;
};

/// The options that a step may read. Each counts unless it is taken out here. Those that list
/// estimands, subgroups and draws decide which steps there are, and a step sees only its own.
Options optionsReadBy(const StepNode& node, const Options& all) {
  if (node.step == Step::Summary) return all;
  Options read = all;
  read.subgroups.clear();
  read.benchmarks.clear();
  read.bootstrap = 0;
  read.repeats = 0;
  read.confidence = 0;
  read.targeting.reset();
  if (node.step == Step::Effects) read.targeting.emplace().covariates = all.targeting->covariates;
  if (node.step == Step::Odds) return read;
  read.quantiles.clear();
  read.expectiles.clear();
  read.thresholds.clear();
  read.oddsBounds.clear();

  if (node.step == Step::Shape) {
    read.bootstrap = std::min(all.bootstrap, 1);
    read.confidence = all.confidence;
  }
  return read;
}

/// A study may prepare its columns from any option, so they count themselves.
Digest digestOf(const Focus& focus) {
  const Dataset& data = focus.data();
  Digest digest;
  digest.add(focus.domain().rows);
  digest.add(data.treatment.values);
  digest.add(data.outcome.values);
  digest.add(data.outcome.companions);
  digest.add(data.covariates.names);
  for (const Grouping& grouping : data.covariates.groupings) digest.add(grouping.name);
  return digest;
}

}  // namespace

std::vector<std::string> keysOf(const Plan& plan, const Options& options) {
  std::map<const Domain*, Digest> domains;
  std::vector<Digest> digests;
  for (const StepNode& node : plan.nodes) {
    Digest digest;
    if (!node.focus.isWholeStudy()) {
      const auto [domain, isNew] = domains.try_emplace(&node.focus.domain());
      if (isNew) domain->second = digestOf(node.focus);
      digest = domain->second;
      digest.add(node.focus.estimand().key);
    }
    digest.add(node.work);
    digest.add(node.part.first);
    digest.add(node.part.count);
    digest.add(optionsReadBy(node, options));
    for (const Size input : node.inputs) digest.add(digests[input]);
    digests.push_back(digest);
  }

  std::vector<std::string> keys;
  keys.reserve(plan.tasks.size());
  for (const Task& task : plan.tasks) keys.push_back(digests[task.node].text());
  return keys;
}

}  // namespace bnnw::internal
