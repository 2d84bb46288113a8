#pragma once

namespace millscape {

const char* version();

}  // namespace millscape
