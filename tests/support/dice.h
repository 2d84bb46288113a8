#pragma once

#include <cmath>
#include <initializer_list>
#include <random>

namespace millscape::test {

/// Draws the same values on every platform. Several draws in one expression come in the compiler's order.
class Dice {
 public:
  explicit Dice(int seed) : engine_(seed) { engine_.discard(10); }

  double between(double least, double most) { return least + (most - least) * std::ldexp(engine_(), -32); }
  int below(int count) { return static_cast<int>(engine_() % count); }
  bool one_in(int count) { return below(count) == 0; }
  template <class Value>
  Value one_of(std::initializer_list<Value> values) {
    return values.begin()[below(static_cast<int>(values.size()))];
  }

 private:
  std::mt19937 engine_;
};

}  // namespace millscape::test
