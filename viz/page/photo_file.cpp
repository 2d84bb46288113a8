#include "viz/page/photo_file.h"

#include <fmt/core.h>
#include <tiffio.h>
#include <vtkImageData.h>
#include <vtkJPEGReader.h>
#include <vtkPNGReader.h>
#include <vtkSmartPointer.h>

#include <memory>
#include <optional>

#include "sim/io/error.h"
#include "sim/io/input.h"
#include "sim/io/memory.h"
#include "viz/render/display.h"

namespace millscape {
namespace {

void check_pixels(double count, const std::filesystem::path& path) {
  if (count > 2e8)
    throw InputError(fmt::format("{}: a picture may have at most 200 million pixels", path.string()));
  check_file_fits(path.string(), 8 * count);
}

/// VTK's own reader turns some kinds of TIFF upside down, and not others.
std::optional<Photo> read_tiff(const std::filesystem::path& path) {
  TIFFSetWarningHandler(nullptr);
  TIFFSetErrorHandler(nullptr);
  const std::unique_ptr<TIFF, void (*)(TIFF*)> file(TIFFOpen(path.c_str(), "r"), TIFFClose);
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  if (!file || TIFFGetField(file.get(), TIFFTAG_IMAGEWIDTH, &width) == 0 ||
      TIFFGetField(file.get(), TIFFTAG_IMAGELENGTH, &height) == 0)
    return std::nullopt;
  check_pixels(static_cast<double>(width) * height, path);
  std::vector<std::uint32_t> pixels(size_t{width} * height);
  if (TIFFReadRGBAImageOriented(file.get(), width, height, pixels.data(), ORIENTATION_BOTLEFT, 1) == 0)
    return std::nullopt;
  return Photo{static_cast<int>(width), static_cast<int>(height),
               [width, pixels = std::move(pixels)](int x, int y) -> Colour {
                 const std::uint32_t pixel = pixels[size_t{width} * y + x];
                 return Colour(TIFFGetR(pixel), TIFFGetG(pixel), TIFFGetB(pixel)) / 255;
               }};
}

std::optional<Photo> read_with(const vtkSmartPointer<vtkImageReader2>& reader,
                               const std::filesystem::path& path) {
  vtkObject::GlobalWarningDisplayOff();
  reader->SetFileName(path.c_str());
  if (!survives([&] { reader->UpdateInformation(); })) return std::nullopt;
  reader->UpdateInformation();
  check_pixels((reader->GetDataExtent()[1] + 1.0) * (reader->GetDataExtent()[3] + 1.0), path);
  if (!survives([&] { reader->Update(); })) return std::nullopt;
  reader->Update();
  const vtkSmartPointer<vtkImageData> image = reader->GetOutput();
  if (reader->GetErrorCode() != 0 || image->GetNumberOfPoints() < 4) return std::nullopt;
  return Photo{image->GetDimensions()[0], image->GetDimensions()[1], [image](int x, int y) -> Colour {
                 const auto part = [&](int index) {
                   return image->GetScalarComponentAsDouble(
                       x, y, 0, image->GetNumberOfScalarComponents() >= 3 ? index : 0);
                 };
                 return Colour(part(0), part(1), part(2)) / image->GetScalarTypeMax();
               }};
}

}  // namespace

Photo read_photo(const std::filesystem::path& path) {
  const std::string start = read_bytes(path).substr(0, 4);
  std::optional<Photo> photo;
  if (start.ends_with("PNG")) {
    photo = read_with(vtkSmartPointer<vtkPNGReader>::New(), path);
  } else if (start.starts_with("\xFF\xD8")) {
    photo = read_with(vtkSmartPointer<vtkJPEGReader>::New(), path);
  } else if (start.starts_with("II") || start.starts_with("MM")) {
    photo = read_tiff(path);
  } else {
    throw InputError(fmt::format("{}: this is not a PNG, JPEG or TIFF picture", path.string()));
  }
  if (!photo)
    throw InputError(
        fmt::format("{}: the picture is damaged, or of a rare kind; save it as a PNG", path.string()));
  return std::move(*photo);
}

}  // namespace millscape
