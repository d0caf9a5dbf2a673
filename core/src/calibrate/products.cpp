#include "calibrate/products.hpp"

#include <algorithm>

namespace bnnw::internal {
namespace {

/// Makes the raw products a piece at a time, so that they are never all in memory.
class RawProducts {
 public:
  RawProducts(const Pieces& doses, const std::vector<float>& scales)
      : doses_(doses), scales_(scales), counts_{doses.functions}, total_(doses.functions) {}

  void add(std::vector<float> function, Size functions) {
    functions_.push_back(std::move(function));
    counts_.push_back(functions);
    total_ += functions;
  }

  [[nodiscard]] BasicPiece<double> read(Size index) const {
    const Piece& dose = doses_.pieces[index];
    const Size first = index * rowsInPiece;
    const Size rows = dose.columns.rows;
    const Size lines = dose.columns.columns;
    BasicPiece<double> raw{DoubleFrame(dose.isMixed() ? lines * counts_.size() : total_, rows)};
    if (dose.isMixed()) raw.mixing = Matrix(total_, raw.columns.columns);
    Vector values(rows, 1);
    for (Size j = 0, column = 0, product = 0; j < counts_.size(); product += counts_[j++]) {
      if (j > 0) std::copy_n(&functions_[j - 1][first], rows, values.begin());
      for (Size i = 0; i < rows && !scales_.empty(); ++i) values[i] *= scales_[first + i];
      for (Size k = 0; k < counts_[j] && dose.isMixed(); ++k)
        std::copy_n(dose.mixing[k], lines, raw.mixing[product + k] + column);
      for (Size k = 0; k < (dose.isMixed() ? lines : counts_[j]); ++k) {
        const float* function = dose.columns[k];
        double* to = raw.columns[column++];
        for (Size i = 0; i < rows; ++i) to[i] = values[i] * function[i];
      }
    }
    return raw;
  }

 private:
  const Pieces& doses_;
  const std::vector<float>& scales_;
  std::vector<std::vector<float>> functions_;
  /// How many functions of the dose go with 1, and then with each function.
  std::vector<Size> counts_;
  Size total_;
};

Piece combinedPiece(const BasicPiece<double>& raw, const Matrix& combinations) {
  const DoubleFrame& columns = raw.columns;
  Piece piece{Frame(raw.isMixed() ? columns.columns : combinations.rows, columns.rows)};
  if (raw.isMixed()) {
    std::copy(columns.values.begin(), columns.values.end(), piece.columns.values.begin());
    piece.mixing = multiply(combinations, raw.mixing);
    return piece;
  }
  for (Size k = 0; k < combinations.rows; ++k) {
    Vector values(columns.stride());
    for (Size j = 0; j < columns.columns; ++j) {
      if (combinations[k][j] != 0)
        addMultiple(values.data(), combinations[k][j], columns[j], values.size());
    }
    std::copy(values.begin(), values.end(), piece.columns[k]);
  }
  return piece;
}

}  // namespace

Products orthonormalProducts(const Treatment& treatment, const Basis& basis, RowsView rows,
                             const Pieces& doses, const CalibrationFunctions& functions,
                             const std::vector<float>& masses, const std::vector<float>& scales) {
  RawProducts raw(doses, scales);
  Vector novelties(doses.functions, 1e-5);
  for (const CalibrationFunction& each : functions) {
    raw.add(each.table.observed(treatment, rows), each.products(basis));
    novelties.insert(novelties.end(), each.products(basis), each.novelty());
  }
  Matrix gram(novelties.size(), novelties.size());
  double totalMass = 0;
  for (Size index = 0; index < doses.pieces.size(); ++index) {
    const BasicPiece<double> piece = raw.read(index);
    const float* first = &masses[index * rowsInPiece];
    Vector own(first, first + piece.columns.rows);
    totalMass += sum(own);
    own.resize(piece.columns.stride());
    piece.addGram(own.data(), gram);
  }
  for (double& entry : gram.values) entry /= totalMass;

  Products products{orthonormalCombinations(gram, novelties), {}};
  products.orthonormal = Pieces(products.combinations.rows, rows.size());
  products.orthonormal.pieces.reserve(doses.pieces.size());
  for (Size index = 0; index < doses.pieces.size(); ++index)
    products.orthonormal.pieces.push_back(combinedPiece(raw.read(index), products.combinations));
  return products;
}

}  // namespace bnnw::internal
