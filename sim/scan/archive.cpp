#include "sim/scan/archive.h"

#include <fmt/core.h>
#include <md5.h>
#include <zip.h>

#include <array>

#include "sim/scan/formats.h"

namespace millscape {

Archive::Archive(std::string_view bytes) : zip_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (zip_) return;
  zip_source_free(source);
  throw ScanError("it starts as a zip file, but cannot be opened as one: is it cut short?");
}

std::vector<std::string> Archive::names() const {
  std::vector<std::string> names;
  for (zip_int64_t entry = 0; entry < zip_get_num_entries(zip_.get(), 0); ++entry) {
    if (const char* name = zip_get_name(zip_.get(), entry, 0)) names.emplace_back(name);
  }
  return names;
}

std::optional<std::string> Archive::read(const std::string& name) const {
  constexpr zip_uint64_t kMostBytes = 1U << 30U;
  zip_stat_t about;
  if (zip_stat(zip_.get(), name.c_str(), ZIP_FL_NOCASE, &about) != 0) return std::nullopt;
  if (about.size > kMostBytes)
    throw ScanError(fmt::format("{} in it unpacks to more than the limit, 1 GiB", name));
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(zip_.get(), about.index, 0),
                                                               zip_fclose);
  std::string bytes;
  std::array<char, 65536> block{};
  // The stated size is not trusted.
  for (zip_int64_t count = 1; count != 0; bytes.append(block.data(), count)) {
    count = file ? zip_fread(file.get(), block.data(), block.size()) : -1;
    if (count < 0 || bytes.size() > about.size)
      throw ScanError(fmt::format("{} in it is damaged, or locked with a password", name));
  }
  return bytes;
}

void write_archive(const std::vector<std::pair<std::string, std::string>>& entries,
                   const std::filesystem::path& path) {
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE | ZIP_TRUNCATE, nullptr);
  bool written = archive != nullptr;
  for (const auto& [name, bytes] : entries) {
    const zip_int64_t entry = written
                                  ? zip_file_add(archive, name.c_str(),
                                                 zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0)
                                  : -1;
    written = entry >= 0 && zip_set_file_compression(archive, entry, ZIP_CM_DEFLATE, 1) == 0;
  }
  if (written && zip_close(archive) == 0) return;
  zip_discard(archive);
  throw std::runtime_error("cannot write " + path.filename().string() + "; is the disk full?");
}

std::string md5_of(std::string_view bytes) {
  std::array<char, MD5_DIGEST_STRING_LENGTH> digest{};
  return MD5Data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), digest.data());
}

}  // namespace millscape
