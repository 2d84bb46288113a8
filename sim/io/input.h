#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace millscape {

/// Throws InputError.
std::string read_bytes(const std::filesystem::path& path, size_t most_mebibytes = 1024);

/// A text file as UTF-8 with "\n" line ends, whether it was saved as UTF-8, UTF-16 or Windows-1252.
/// Throws InputError.
std::string read_text(const std::filesystem::path& path);
std::string text_of(const std::string& bytes, std::string_view name);

}  // namespace millscape
