#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sim/tap_test/frf_record.h"

namespace millscape {

/// A UFF file's only FRF, or else its only direct one, unless a `record` is asked for. Those count the file's
/// functions from 1. Throws InputError.
FrfRecord uff_frf(std::string_view bytes, const std::string& name, std::optional<int> record);

}  // namespace millscape
