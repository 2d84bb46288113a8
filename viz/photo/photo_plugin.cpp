#include "viz/plugins.h"

extern "C" const millscape::PhotoPlugin millscape_photo{millscape::read_photo};
