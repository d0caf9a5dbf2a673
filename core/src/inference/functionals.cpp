#include "inference/functionals.hpp"

namespace bnnw::internal {

Statistic functionOf(const Statistics& arguments, const Functional& functional) {
  Vector values(arguments.size());
  for (Size k = 0; k < values.size(); ++k) values[k] = arguments[k]->estimate;
  Statistic result{functional(values), Vector(arguments.empty() ? 0 : arguments[0]->draws.size())};
  for (Size draw = 0; draw < result.draws.size(); ++draw) {
    for (Size k = 0; k < values.size(); ++k) values[k] = arguments[k]->draws.at(draw);
    result.draws[draw] = functional(values);
  }
  return result;
}

Statistic weightedSum(const Statistics& terms, VectorView weights) {
  Statistic total =
      functionOf(terms, [&](VectorView values) { return dot(weights.data(), values); });
  total.influence.resize(terms.empty() ? 0 : terms[0]->influence.size());
  for (Size k = 0; k < terms.size(); ++k) {
    // A functional that is not linear keeps no influence.
    if (terms[k]->influence.size() != total.influence.size()) return {total.estimate, total.draws};
    addMultiple(total.influence, weights[k], terms[k]->influence);
  }
  return total;
}

}  // namespace bnnw::internal
