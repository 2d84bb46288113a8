#include "sim/version.h"

namespace millscape {

const char* version() { return MILLSCAPE_VERSION; }

}  // namespace millscape
