#pragma once

#include <stdexcept>

namespace millscape {

/// Input that is wrong, or that is refused. The message names the place and the cause.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace millscape
