#include "viz/page/photo_file.h"

#include <fmt/core.h>
#include <png.h>
#include <tiffio.h>
#include <turbojpeg.h>

#include <memory>
#include <optional>

#include "sim/io/error.h"
#include "sim/io/input.h"
#include "sim/io/memory.h"

namespace millscape {
namespace {

// VTK's own readers crash on damaged files, and turn some kinds of TIFF upside down.

Photo blank_photo(std::uint32_t width, std::uint32_t height, const std::filesystem::path& path) {
  const double count = static_cast<double>(width) * height;
  if (count > 2e8)
    throw InputError(fmt::format("{}: a picture may have at most 200 million pixels", path.string()));
  check_file_fits(path.string(), 8 * count);
  return {static_cast<int>(width), static_cast<int>(height),
          std::vector<std::uint32_t>(size_t{width} * height)};
}

std::optional<Photo> read_png(const std::string& bytes, const std::filesystem::path& path) {
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  const std::unique_ptr<png_image, void (*)(png_image*)> release(&image, png_image_free);
  if (png_image_begin_read_from_memory(&image, bytes.data(), bytes.size()) == 0) return std::nullopt;
  image.format = PNG_FORMAT_RGBA;
  image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
  Photo photo = blank_photo(image.width, image.height, path);
  // A negative stride puts the last row first.
  if (png_image_finish_read(&image, nullptr, photo.pixels.data(), -4 * photo.width, nullptr) == 0)
    return std::nullopt;
  return photo;
}

std::optional<Photo> read_jpeg(const std::string& bytes, const std::filesystem::path& path) {
  const std::unique_ptr<void, int (*)(tjhandle)> decoder(tjInitDecompress(), tjDestroy);
  const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
  int width = 0;
  int height = 0;
  int sampling = 0;
  int colours = 0;
  if (tjDecompressHeader3(decoder.get(), data, bytes.size(), &width, &height, &sampling, &colours) != 0)
    return std::nullopt;
  Photo photo = blank_photo(width, height, path);
  if (tjDecompress2(decoder.get(), data, bytes.size(), reinterpret_cast<unsigned char*>(photo.pixels.data()),
                    width, 0, height, TJPF_RGBA, TJFLAG_BOTTOMUP) != 0)
    return std::nullopt;
  return photo;
}

std::optional<Photo> read_tiff(const std::filesystem::path& path) {
  TIFFSetWarningHandler(nullptr);
  TIFFSetErrorHandler(nullptr);
  const std::unique_ptr<TIFF, void (*)(TIFF*)> file(TIFFOpen(path.c_str(), "r"), TIFFClose);
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  if (!file || TIFFGetField(file.get(), TIFFTAG_IMAGEWIDTH, &width) == 0 ||
      TIFFGetField(file.get(), TIFFTAG_IMAGELENGTH, &height) == 0)
    return std::nullopt;
  Photo photo = blank_photo(width, height, path);
  if (TIFFReadRGBAImageOriented(file.get(), width, height, photo.pixels.data(), ORIENTATION_BOTLEFT, 1) == 0)
    return std::nullopt;
  return photo;
}

}  // namespace

Colour Photo::colour_at(int x, int y) const {
  const std::uint32_t pixel = pixels[static_cast<size_t>(width) * y + x];
  return Colour(TIFFGetR(pixel), TIFFGetG(pixel), TIFFGetB(pixel)) / 255;
}

Photo read_photo(const std::filesystem::path& path) {
  const std::string bytes = read_bytes(path);
  std::optional<Photo> photo;
  if (bytes.starts_with("\x89PNG")) {
    photo = read_png(bytes, path);
  } else if (bytes.starts_with("\xFF\xD8")) {
    photo = read_jpeg(bytes, path);
  } else if (bytes.starts_with("II") || bytes.starts_with("MM")) {
    photo = read_tiff(path);
  } else {
    throw InputError(fmt::format("{}: this is not a PNG, JPEG or TIFF picture", path.string()));
  }
  if (!photo || photo->pixels.empty())
    throw InputError(
        fmt::format("{}: the picture is damaged, or of a rare kind; save it as a PNG", path.string()));
  return std::move(*photo);
}

}  // namespace millscape
