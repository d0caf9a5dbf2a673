#pragma once

#include <memory>
#include <vector>

#include "bnnw/options.hpp"
#include "data/random.hpp"

namespace bnnw::internal {

/// A perceptron with one output, on batches of a fixed size. With a skip path, the output also has
/// each treatment input times a linear function of all inputs.
class Network {
 public:
  struct Shape {
    /// The treatment's inputs come first.
    Size inputs = 0;
    Size treatmentInputs = 0;
    /// A multiple of 8.
    Size batch = 0;
  };

  /// The output starts at zero.
  Network(const Shape& shape, const NetworkTuning& tuning, Random& random);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;
  ~Network();

  /// `batch` has a column for each input. Writes a value for each of its rows.
  void forward(const Frame& batch, float* outputs);
  /// Takes the loss's derivative in each output of the last `forward`.
  void backward(const float* slopes);
  /// One step of AdamW, which also clears the gradient.
  void update();

  [[nodiscard]] std::vector<float> parameters() const;
  void setParameters(const std::vector<float>& values);
  /// In the order of `parameters`.
  [[nodiscard]] std::vector<float> gradient() const;

 private:
  struct Graph;
  std::unique_ptr<Graph> graph_;
};

}  // namespace bnnw::internal
