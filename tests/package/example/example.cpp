#include <millscape/millscape.h>

#include <iostream>

int main(int /*count*/, char** arguments) {
  for (const std::string feed : {"0.6", "1.0"}) {
    millscape::Simulator simulator(arguments[1], {"cut.feed_per_rev=" + feed});
    std::cout << feed << ' ' << simulator.figure("surface.h_max_um").value_or(0) << '\n';
  }
}
