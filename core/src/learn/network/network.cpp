// The only file that includes tiny-dnn, whose headers are slow to compile and define functions.
#include "learn/network/network.hpp"

#include <tiny_dnn/network.h>

#include <algorithm>
#include <cmath>

#include "numeric/product.hpp"

namespace bnnw::internal {
namespace {

using tiny_dnn::tensor_t;
using tiny_dnn::vec_t;
using tiny_dnn::vector_type;

/// A dense layer that takes a whole batch, input after input, as one sample. tiny-dnn's own keeps
/// a gradient for each row, and is ten times slower.
class BatchedLayer : public tiny_dnn::layer {
 public:
  struct Form {
    Size inputs = 0;
    Size outputs = 0;
    Size batch = 0;
    bool rectifies = false;
    bool isFirst = false;
  };

  explicit BatchedLayer(const Form& form)
      : layer({vector_type::data, vector_type::weight, vector_type::bias}, {vector_type::data}),
        form_(form) {
    // tiny-dnn would otherwise draw weights from a generator that all threads share.
    initialized_ = true;
  }

  std::string layer_type() const override { return "batched"; }
  std::vector<tiny_dnn::shape3d> in_shape() const override {
    return {flat(form_.inputs * form_.batch), flat(form_.inputs * form_.outputs),
            flat(form_.outputs)};
  }
  std::vector<tiny_dnn::shape3d> out_shape() const override {
    return {flat(form_.outputs * form_.batch)};
  }

  void forward_propagation(const std::vector<tensor_t*>& in, std::vector<tensor_t*>& out) override {
    float* outputs = only(out[0]);
    combine({only(in[1]), form_.outputs, form_.inputs, 1}, inputColumns(in), outputs);
    for (Size unit = 0; unit < form_.outputs; ++unit) {
      const float bias = only(in[2])[unit];
      for (Size at = unit * form_.batch; at < (unit + 1) * form_.batch; at += 4) {
        const Float4 value = internal::load(outputs + at) + bias;
        store(outputs + at, form_.rectifies ? (value > 0 ? value : Float4{}) : value);
      }
    }
  }

  void back_propagation(const std::vector<tensor_t*>& in, const std::vector<tensor_t*>& out,
                        std::vector<tensor_t*>& outSlopes,
                        std::vector<tensor_t*>& inSlopes) override {
    float* slopes = only(outSlopes[0]);
    const float* outputs = only(out[0]);
    for (Size unit = 0; unit < form_.outputs; ++unit) {
      Float4 sum{};
      for (Size at = unit * form_.batch; at < (unit + 1) * form_.batch; at += 4) {
        Float4 slope = internal::load(slopes + at);
        if (form_.rectifies) slope = internal::load(outputs + at) > 0 ? slope : Float4{};
        store(slopes + at, slope);
        sum += slope;
      }
      only(inSlopes[2])[unit] = total(sum);
    }
    const Columns slopeColumns{slopes, form_.outputs, form_.batch};
    dotProducts(slopeColumns, inputColumns(in), form_.batch, only(inSlopes[1]));
    if (!form_.isFirst) {
      combine({only(in[1]), form_.inputs, 1, form_.inputs}, slopeColumns, only(inSlopes[0]));
    }
  }

 private:
  static tiny_dnn::shape3d flat(Size size) {
    return {static_cast<tiny_dnn::serial_size_t>(size), 1, 1};
  }
  static float* only(tensor_t* tensor) { return (*tensor)[0].data(); }
  [[nodiscard]] Columns inputColumns(const std::vector<tensor_t*>& in) const {
    return {only(in[0]), form_.inputs, form_.batch};
  }

  Form form_;
};

/// Adam with decoupled weight decay. tiny-dnn's has none, and counts arrays in place of steps.
class AdamW : public tiny_dnn::optimizer {
 public:
  explicit AdamW(const NetworkTuning& tuning)
      : rate_(static_cast<float>(tuning.learningRate)),
        kept_(static_cast<float>(1 - tuning.learningRate * tuning.weightDecay)) {}

  void beginStep() {
    at_ = 0;
    meanBias_ *= meanMemory;
    squareBias_ *= squareMemory;
  }

  void update(const vec_t& gradient, vec_t& values, bool /*parallel*/) override {
    means_.resize(std::max(means_.size(), at_ + values.size()));
    squares_.resize(means_.size());
    const float step = rate_ * std::sqrt(1 - squareBias_) / (1 - meanBias_);
    const float kept = kept_;
    float* means = &means_[at_];
    float* squares = &squares_[at_];
    for (Size k = 0; k < values.size(); ++k) {
      // The slivers keep a dead unit's moments from decaying into slow subnormal numbers.
      means[k] = meanMemory * means[k] + (1 - meanMemory) * gradient[k] + 1e-20F;
      squares[k] = squareMemory * squares[k] + (1 - squareMemory) * gradient[k] * gradient[k];
      values[k] = kept * values[k] - step * means[k] / std::sqrt(squares[k] + 1e-14F);
    }
    at_ += values.size();
  }

 private:
  static constexpr float meanMemory = 0.9F;
  static constexpr float squareMemory = 0.99F;
  float rate_;
  float kept_;
  float meanBias_ = 1;
  float squareBias_ = 1;
  Size at_ = 0;
  std::vector<float> means_;
  std::vector<float> squares_;
};

std::vector<float> flattened(const std::vector<vec_t*>& arrays) {
  std::vector<float> values;
  for (const vec_t* array : arrays) values.insert(values.end(), array->begin(), array->end());
  return values;
}

// A path's own passes would copy the batch five times, so its layers are run on their edges.

float* inputsOf(tiny_dnn::sequential& path) { return (*path[0]->prev()[0]->get_data())[0].data(); }

tiny_dnn::edge& endOf(tiny_dnn::sequential& path) { return *path[path.size() - 1]->next()[0]; }

const float* runForward(tiny_dnn::sequential& path, const Frame& batch) {
  std::copy(batch.values.begin(), batch.values.end(), inputsOf(path));
  for (tiny_dnn::layer* layer : path) layer->forward();
  return (*endOf(path).get_data())[0].data();
}

float* slopesOf(tiny_dnn::sequential& path) { return (*endOf(path).get_gradient())[0].data(); }

void runBackward(tiny_dnn::sequential& path) {
  for (Size k = path.size(); k-- > 0;) path[k]->backward();
}

}  // namespace

struct Network::Graph {
  Graph(const Shape& given, const NetworkTuning& tuning)
      : shape(given), skips(tuning.skip), optimiser(tuning) {}

  /// Returns the layer's weights.
  vec_t& add(tiny_dnn::sequential& path, const BatchedLayer::Form& form) {
    const auto layer = std::make_shared<BatchedLayer>(form);
    path.add(std::shared_ptr(layer));
    layer->setup(false);
    // Asking for the edges makes those that are not yet there.
    layer->inputs();
    for (vec_t* array : layer->weights()) values.push_back(array);
    layers.push_back(layer.get());
    return *layer->weights()[0];
  }

  Shape shape;
  bool skips;
  AdamW optimiser;
  tiny_dnn::sequential deep;
  tiny_dnn::sequential skip;
  std::vector<BatchedLayer*> layers;
  std::vector<vec_t*> values;
};

Network::Network(const Shape& shape, const NetworkTuning& tuning, Random& random)
    : graph_(std::make_unique<Graph>(shape, tuning)) {
  Size inputs = shape.inputs;
  for (const int units : tuning.hidden) {
    const auto outputs = static_cast<Size>(units);
    const bool isFirst = graph_->layers.empty();
    const double reach = std::sqrt(3.0 / static_cast<double>(inputs));
    for (float& weight : graph_->add(graph_->deep, {inputs, outputs, shape.batch, true, isFirst})) {
      weight = static_cast<float>(reach * (2 * random.uniform() - 1));
    }
    inputs = outputs;
  }
  graph_->add(graph_->deep, {inputs, 1, shape.batch, false, tuning.hidden.empty()});
  if (tuning.skip) {
    graph_->add(graph_->skip, {shape.inputs, shape.treatmentInputs, shape.batch, false, true});
  }
}

Network::~Network() = default;

void Network::forward(const Frame& batch, float* outputs) {
  Graph& graph = *graph_;
  std::copy_n(runForward(graph.deep, batch), batch.rows, outputs);
  if (!graph.skips) return;
  const float* linear = runForward(graph.skip, batch);
  for (Size k = 0; k < graph.shape.treatmentInputs; ++k) {
    const float* factors = linear + k * batch.rows;
    for (Size at = 0; at < batch.rows; at += 4)
      store(outputs + at, load(outputs + at) + load(batch[k] + at) * load(factors + at));
  }
}

void Network::backward(const float* slopes) {
  Graph& graph = *graph_;
  const Size batch = graph.shape.batch;
  std::copy_n(slopes, batch, slopesOf(graph.deep));
  runBackward(graph.deep);
  if (!graph.skips) return;
  for (Size first = 0; first < graph.shape.treatmentInputs * batch; first += batch)
    multiplyInto(slopesOf(graph.skip) + first, slopes, inputsOf(graph.skip) + first, batch);
  runBackward(graph.skip);
}

void Network::update() {
  graph_->optimiser.beginStep();
  graph_->deep.update_weights(&graph_->optimiser, 1);
  graph_->skip.update_weights(&graph_->optimiser, 1);
}

std::vector<float> Network::parameters() const { return flattened(graph_->values); }

void Network::setParameters(const std::vector<float>& values) {
  const float* next = values.data();
  for (vec_t* array : graph_->values) {
    std::copy_n(next, array->size(), array->begin());
    next += array->size();
  }
}

std::vector<float> Network::gradient() const {
  std::vector<vec_t*> arrays;
  for (BatchedLayer* layer : graph_->layers) {
    for (tensor_t* tensor : layer->weights_grads()) arrays.push_back(tensor->data());
  }
  return flattened(arrays);
}

}  // namespace bnnw::internal
