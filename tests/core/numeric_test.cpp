#include <catch2/catch.hpp>
#include <set>

#include "data/bins.hpp"
#include "fit/basis.hpp"
#include "numeric/polynomials.hpp"
#include "numeric/product.hpp"
#include "support.hpp"

using namespace bnnw::testing;

TEST_CASE("the product kernels equal plain loops, for every shape of remainder") {
  Random random(1);
  for (Size left = 1; left <= 9; ++left) {
    Frame a(left, 600);
    Frame b(10 - left, 600);
    for (Frame* frame : {&a, &b}) {
      for (float& value : frame->values) value = static_cast<float>(normal(random));
    }
    const Vector dots = longDotProducts(columnsOf(a), columnsOf(b));
    const Matrix gram = weightedGram(a, b[0]);
    Frame mixed(b.columns, 600);
    combine({b[0], b.columns, b.stride(), 1}, columnsOf(a), mixed[0]);

    double worst = 0;
    for (Size j = 0; j < b.columns; ++j) {
      double combined = 0;
      for (Size i = 0; i < left; ++i) {
        double plain = 0;
        double weighted = 0;
        for (Size row = 0; row < 600; ++row) {
          plain += a[i][row] * b[j][row];
          weighted += b[0][row] * a[i][row] * a[j % left][row];
        }
        combined += b[j][i] * a[i][599];
        worst = std::max({worst, std::abs(dots[i * b.columns + j] - plain),
                          std::abs(gram[i][j % left] - weighted)});
      }
      worst = std::max(worst, std::abs(mixed[j][599] - combined));
    }
    CHECK(worst < 1e-3);
  }
}

TEST_CASE("the vector exponential and softplus agree with the standard library") {
  for (int step = -80; step <= 80; ++step) {
    const float x = 0.37F * static_cast<float>(step);
    CHECK(exponential(splat(x))[0] == Approx(std::exp(x)).epsilon(1e-6));
    CHECK(softplus(splat(x))[3] == Approx(std::log1p(std::exp(x))).epsilon(1e-5));
  }
}

TEST_CASE("the normal quantile has its tabulated values") {
  CHECK(normalQuantile(0.975) == Approx(1.959963984540054).epsilon(1e-12));
  CHECK(normalQuantile(1e-10) == Approx(-6.361340902404056).epsilon(1e-12));
  CHECK(normalQuantile(0.5) == Approx(0).margin(1e-12));
}

TEST_CASE("the polynomials are orthonormal, and convert to powers of the dose") {
  Random random(2);
  Vector doses(200);
  for (double& dose : doses) dose = 50 + std::exp(normal(random));
  const Polynomials polynomials(doses, 4);
  const Matrix gram =
      weightedGram(polynomialBasis(doses, 4)->frame(doses, 5), Vector(200, 1.0 / 200).data());
  for (Size i = 0; i < 5; ++i) {
    for (Size j = 0; j < 5; ++j) CHECK(gram[i][j] == Approx(i == j).margin(1e-9));
  }
  const Vector coefficients{0.5, -1, 2};
  const Vector powers = polynomials.toPowers(coefficients);
  Vector values(3);
  polynomials.evaluate(53, 3, values.data());
  CHECK(powers[0] + powers[1] * 53 + powers[2] * 53 * 53 ==
        Approx(dot(values.data(), coefficients)).epsilon(1e-9));
}

TEST_CASE("sorting by digits gives the order of a stable sort") {
  Random random(5);
  const Vector rare{0.0, -0.0, 1e-310, -1e-310, HUGE_VAL, -HUGE_VAL, 1e300, 3, 3, -3};
  Vector keys(GENERATE(40, 3000));
  for (double& key : keys) key = random.uniform() < 0.3 ? rare[random.below(10)] : normal(random);
  Rows expected = allRows(keys.size());
  std::stable_sort(expected.begin(), expected.end(),
                   [&](Size a, Size b) { return keys[a] < keys[b]; });
  CHECK(ascendingOrder(keys) == expected);
  CHECK(sorted(keys) == gather(keys, expected));
}

TEST_CASE("bins keep the order of their values, however skewed, and 0 is for the missing") {
  Random random(6);
  const double skew = GENERATE(0.01, 9.0);
  std::vector<float> values(GENERATE(5, 2002, 2003));
  for (float& value : values) value = static_cast<float>(std::exp(skew * normal(random)));
  values[3] = NAN;
  const BinnedColumn column = binColumn(values.data(), values.size(), 255);
  CHECK(column.hasMissing);
  CHECK(column.binOf[3] == 0);
  values[3] = 0;
  const auto inOrder = gather(column.binOf, ascendingOrder(Vector(values.begin(), values.end())));
  CHECK(std::is_sorted(inOrder.begin(), inOrder.end()));
  CHECK(std::set<int>(inOrder.begin(), inOrder.end()).size() == column.bins);
  CHECK(column.bins == std::min<Size>(values.size(), 256));
}

TEST_CASE("taming four values at once gives the same bits") {
  for (const float value : {0.0F, -3.9F, 4.0F, 4.5F, -77.0F, 1e30F, NAN})
    CHECK(winsorise(splat(value))[2] == winsorise(value));
}
