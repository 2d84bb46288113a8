#include "viz/photo/photo_file.h"

#include <fmt/core.h>
#include <libexif/exif-data.h>
#include <png.h>
#include <tiffio.h>
#include <turbojpeg.h>

#include <memory>
#include <optional>

#include "sim/base/error.h"
#include "sim/base/memory.h"
#include "sim/files/input.h"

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

/// As a viewer shows it. TIFF and Exif number the ways in which rows may be stored from 1 to 8.
Photo upright(Photo stored, int orientation) {
  if (orientation < 2 || orientation > 8) return stored;
  const bool on_side = orientation > 4;
  const bool from_right = (orientation - 1) % 4 == 1 || (orientation - 1) % 4 == 2;
  const bool from_bottom = (orientation - 1) % 4 >= 2;
  Photo shown{on_side ? stored.height : stored.width, on_side ? stored.width : stored.height,
              std::vector<std::uint32_t>(stored.pixels.size())};
  for (int row = 0; row < stored.height; ++row) {
    for (int column = 0; column < stored.width; ++column) {
      const auto [across, down] = on_side ? std::pair(row, column) : std::pair(column, row);
      const size_t x = from_right ? shown.width - 1 - across : across;
      const size_t y = from_bottom ? down : shown.height - 1 - down;
      shown.pixels[y * shown.width + x] =
          stored.pixels[static_cast<size_t>(stored.height - 1 - row) * stored.width + column];
    }
  }
  return shown;
}

/// Of a JPEG, or of a block of Exif with its heading.
int exif_orientation(std::string_view bytes) {
  const std::unique_ptr<ExifData, void (*)(ExifData*)> exif(
      exif_data_new_from_data(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size()),
      exif_data_unref);
  const ExifEntry* entry =
      exif ? exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : nullptr;
  return entry != nullptr && entry->size >= 2
             ? exif_get_short(entry->data, exif_data_get_byte_order(exif.get()))
             : 1;
}

int png_orientation(std::string_view bytes) {
  // A chunk is its length, its name, its data and a checksum.
  for (size_t at = 8; at + 12 <= bytes.size();) {
    const size_t length = png_get_uint_32(reinterpret_cast<png_const_bytep>(bytes.data() + at));
    if (bytes.substr(at + 4, 4) == "eXIf")
      return exif_orientation(std::string("Exif\0\0", 6).append(bytes.substr(at + 8, length)));
    at += length + 12;
  }
  return 1;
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
  return upright(std::move(photo), png_orientation(bytes));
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
  return upright(std::move(photo), exif_orientation(bytes));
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
  // The library would make flips, but no quarter turns.
  std::uint16_t orientation = ORIENTATION_TOPLEFT;
  TIFFGetField(file.get(), TIFFTAG_ORIENTATION, &orientation);
  TIFFSetField(file.get(), TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT);
  if (TIFFReadRGBAImageOriented(file.get(), width, height, photo.pixels.data(), ORIENTATION_BOTLEFT, 1) == 0)
    return std::nullopt;
  return upright(std::move(photo), orientation);
}

}  // namespace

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
