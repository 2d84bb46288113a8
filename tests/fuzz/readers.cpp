#include <cstdint>

#include "tests/fuzz/read_anything.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data,
                                      size_t size) {  // NOLINT(readability-identifier-naming)
  millscape::test::read_anything({reinterpret_cast<const char*>(data), size});
  return 0;
}
