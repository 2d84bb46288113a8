#include "sim/blanks/solid_file.h"

#include <fmt/core.h>

#include <fstream>
#include <mutex>
#include <tuple>

#include "sim/base/error.h"
#include "sim/base/memory.h"
#include "sim/base/number.h"
#include "sim/blanks/level_set_solid.h"
#include "sim/blanks/stl_file.h"
#include "sim/files/input.h"

namespace millscape {
namespace {

bool is_vdb(const std::filesystem::path& path) {
  std::string magic(8, '?');
  std::ifstream(path, std::ios::binary).read(magic.data(), std::ssize(magic));
  return magic == std::string_view(" BDV\0\0\0\0", 8);
}

std::shared_ptr<Solid> stl_solid(const std::string& bytes, std::optional<double> mm_per_file_unit) {
  StlFile file = parse_stl(bytes);
  if (!mm_per_file_unit && file.unit && mm_per_unit(*file.unit) != 1) {
    throw InputError(fmt::format(
        R"(its title says that its unit is {0}, but an STL is taken to be in mm: set unit = "{0}" in the same table, or "mm")",
        *file.unit));
  }
  for (Facet& facet : file.facets) {
    for (Vec3& corner : facet) {
      corner *= mm_per_file_unit.value_or(1);
      if (corner.cwiseAbs().maxCoeff() > 1e9) throw InputError("a corner lies over 1000 km from the origin");
    }
  }
  return mesh_solid(std::move(file.facets));
}

std::shared_ptr<Solid> solid_in(const std::filesystem::path& path, std::optional<double> mm_per_file_unit) {
  constexpr double kMemoryPerByte = 12;
  const bool is_level_set = std::filesystem::is_regular_file(path) && is_vdb(path);
  const std::string bytes = is_level_set ? "" : read_bytes(path);
  check_file_fits(path.string(), is_level_set ? 3 * static_cast<double>(std::filesystem::file_size(path))
                                              : kMemoryPerByte * static_cast<double>(bytes.size()));
  try {
    return is_level_set ? level_set_solid(path, mm_per_file_unit.value_or(1))
                        : stl_solid(bytes, mm_per_file_unit);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

}  // namespace

std::shared_ptr<const Solid> read_solid(const std::filesystem::path& path,
                                        std::optional<double> mm_per_file_unit) {
  std::error_code missing;
  const std::tuple stamp(std::filesystem::absolute(path, missing),
                         std::filesystem::last_write_time(path, missing),
                         std::filesystem::file_size(path, missing), mm_per_file_unit);
  static std::mutex mutex;
  static std::remove_const_t<decltype(stamp)> last_stamp;
  static std::shared_ptr<const Solid> last;
  {
    const std::scoped_lock lock(mutex);
    if (last && stamp == last_stamp) return last;
  }
  const std::shared_ptr<const Solid> solid = solid_in(path, mm_per_file_unit);
  const std::scoped_lock lock(mutex);
  last_stamp = stamp;
  return last = solid;
}

}  // namespace millscape
