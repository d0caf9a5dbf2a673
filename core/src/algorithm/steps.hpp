#pragma once

#include <algorithm>
#include <any>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "results/estimates.hpp"

namespace bnnw::internal {

// The algorithm is written down as steps, each a pure function of earlier ones. Nothing runs until
// tasks/ decides where and when. tasks/keys.cpp must know of a step that reads the confidence, the
// number of draws, the benchmarks, the odds bounds, targeting, or an estimand or subgroup other
// than its own.

enum class Step {
  /// Done again wherever it is needed, because it is cheap or cannot be sent.
  Derived,
  Propensity,
  Weights,
  Observation,
  Mean,
  Dictionary,

  Balance,
  Degree,
  Knots,
  Benchmark,
  Outcome,
  Fit,
  Preview,
  /// All draws in one part.
  Shortcut,
  Trace,
  Shape,
  Overlap,
  Guards,
  Draws,
  Odds,
  Effects,
  Summary
};

/// The result of a step. It has a node for each repeat if it depends on the split into folds.
template <typename Value>
struct Later {
  [[nodiscard]] Later firstRepeat() const { return {{nodes[0]}}; }

  std::vector<Size> nodes;
};

/// Some of a step's items: a fold, a degree, or a block of draws.
struct Part {
  Size first = 0;
  Size count = 1;
};

struct StepNode {
  Step step;
  /// Tells the functions of steps apart, within one build.
  std::uintptr_t work;
  Focus focus;
  Part part;
  std::vector<Size> inputs;
  /// Each value is a `std::shared_ptr` to a constant.
  std::function<std::any(std::span<const std::any>)> compute;
};

class Steps {
 public:
  using Grain = Size (*)(const Dataset& data);

  Steps(Size repeats, Grain drawsInPart) : repeats_(repeats), drawsInPart_(drawsInPart) {}

  /// `work(focus, inputs...)`, once for each repeat if any input has several.
  template <typename Value, typename... Inputs>
  Later<Value> run(Step step, const Focus& focus, Value (*work)(const Focus&, const Inputs&...),
                   const Later<Inputs>&... inputs) {
    return add<Value>(
        step, addressOf(work), focus, {},
        [=](const Inputs&... given) { return work(focus, given...); }, inputs...);
  }

  template <typename Work, typename... Inputs>
  auto derive(const Focus& focus, Work work, const Later<Inputs>&... inputs) {
    return run(Step::Derived, focus, work, inputs...);
  }

  /// `work(focus, part, inputs...)` for parts that cover `items`, and the list of their results.
  template <typename Value, typename... Inputs>
  Later<List<Value>> runEach(Step step, const Focus& focus, Size items,
                             Value (*work)(const Focus&, Part, const Inputs&...),
                             const Later<Inputs>&... inputs) {
    const bool isDrawn = step == Step::Draws || step == Step::Odds;
    const Size grain = isDrawn ? drawsInPart_(focus.data()) : (step == Step::Shortcut ? items : 1);
    std::vector<Later<Value>> parts;
    for (Size first = 0; first < items; first += grain) {
      const Part part{first, std::min(grain, items - first)};
      parts.push_back(add<Value>(
          step, addressOf(work), focus, part,
          [=](const Inputs&... given) { return work(focus, part, given...); }, inputs...));
    }
    return list(focus, parts, std::max({inputs.nodes.size()...}));
  }

  template <typename Value>
  Later<Value> constant(const Focus& focus, Value value) {
    return add<Value>(Step::Derived, 0, focus, {}, [value] { return value; });
  }

  /// Which repeat it is. All that follows from this is done once for each.
  Later<Size> repeat(const Focus& focus) {
    Later<Size> all;
    for (Size k = 0; k < repeats_; ++k) {
      all.nodes.push_back(add<Size>(Step::Derived, 0, focus, {k}, [k] { return k; }).nodes[0]);
    }
    return all;
  }

  template <typename Value>
  Later<List<Value>> acrossRepeats(const Focus& focus, const Later<Value>& each) {
    return {{gathered<Value>(focus, each.nodes)}};
  }

  template <typename Value>
  Later<List<Value>> list(const Focus& focus, const std::vector<Later<Value>>& items,
                          Size repeats = 1) {
    Later<List<Value>> lists;
    for (Size k = 0; k < repeats; ++k) {
      std::vector<Size> own(items.size());
      for (Size i = 0; i < own.size(); ++i) own[i] = nodeFor(items[i].nodes, k);
      lists.nodes.push_back(gathered<Value>(focus, own));
    }
    return lists;
  }

  /// Inputs come before the steps that read them.
  std::vector<StepNode> nodes;

  template <typename Value>
  static const std::shared_ptr<const Value>& held(const std::any& value) {
    return std::any_cast<const std::shared_ptr<const Value>&>(value);
  }

  template <typename Value>
  static std::any holding(Value value) {
    return std::shared_ptr<const Value>(std::make_shared<Value>(std::move(value)));
  }

 private:
  static std::uintptr_t addressOf(auto* work) { return reinterpret_cast<std::uintptr_t>(work); }

  static Size nodeFor(const std::vector<Size>& own, Size repeat) {
    return own[repeat % own.size()];
  }

  template <typename Value, typename Work, typename... Inputs>
  Later<Value> add(Step step, std::uintptr_t address, const Focus& focus, Part part, Work work,
                   const Later<Inputs>&... inputs) {
    const auto compute = [work](std::span<const std::any> given) {
      return call<Inputs...>(work, given, std::index_sequence_for<Inputs...>{});
    };
    Later<Value> added;
    for (Size k = 0; k < std::max({Size{1}, inputs.nodes.size()...}); ++k) {
      added.nodes.push_back(nodes.size());
      nodes.push_back({step, address, focus, part, {nodeFor(inputs.nodes, k)...}, compute});
    }
    return added;
  }

  template <typename... Inputs, typename Work, Size... Index>
  static std::any call(const Work& work, [[maybe_unused]] std::span<const std::any> given,
                       std::index_sequence<Index...> /*places*/) {
    return holding(work(*held<Inputs>(given[Index])...));
  }

  template <typename Value>
  Size gathered(const Focus& focus, std::vector<Size> inputs) {
    nodes.push_back(
        {Step::Derived, 0, focus, {0, 0}, std::move(inputs), [](std::span<const std::any> given) {
           List<Value> values;
           for (const std::any& each : given) values.push_back(held<Value>(each));
           return holding(std::move(values));
         }});
    return nodes.size() - 1;
  }

  Size repeats_;
  Grain drawsInPart_;
};

}  // namespace bnnw::internal
