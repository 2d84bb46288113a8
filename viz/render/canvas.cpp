#include "viz/render/canvas.h"

#include <vtkImageData.h>
#include <vtkRendererCollection.h>
#include <vtkWindowToImageFilter.h>

#include <algorithm>

#include "sim/base/text.h"
#include "viz/drawing/drawing_svg.h"
#include "viz/drawing/scales.h"
#include "viz/png.h"
#include "viz/render/actors.h"

namespace millscape {
namespace {

/// With a new line wherever it would grow wider than a number of font sizes.
std::string broken_into_lines(const std::string& text, double width) {
  std::string done;
  std::string line;
  for (const std::string_view word : split(text, ' ')) {
    if (!line.empty() && text_width(line) + text_width(word) > width) done += std::exchange(line, "") + '\n';
    if (!line.empty() && !line.ends_with('\n')) line += ' ';
    line += word;
  }
  return done + line;
}

/// What a window shows, with three bytes for each pixel.
class Screenshot {
 public:
  explicit Screenshot(vtkRenderWindow& window) {
    filter_->SetInput(&window);
    filter_->ReadFrontBufferOff();
    filter_->Update();
  }

  [[nodiscard]] std::string png(const Rectangle& part, double dpi = 0) const {
    const Eigen::Vector2i corner = part.min().cast<int>();
    const Eigen::Vector2i size = part.sizes().cast<int>();
    std::vector<unsigned char> pixels;
    pixels.reserve(size_t{3} * size.prod());
    for (int y = corner.y(); y < corner.y() + size.y(); ++y) {
      const auto* row = static_cast<unsigned char*>(filter_->GetOutput()->GetScalarPointer(corner.x(), y, 0));
      pixels.insert(pixels.end(), row, row + size_t{3} * size.x());
    }
    return png_bytes(size.x(), size.y(), pixels.data(), dpi);
  }

 private:
  vtkNew<vtkWindowToImageFilter> filter_;
};

}  // namespace

Canvas::Canvas(const PictureStyle& style) : style_(style), drawing_(style.font_size_pixels()) {
  // Above this, pixels are too small for their steps to show, and smoothing would take gigabytes.
  constexpr double kMostSmoothedPixels = 12e6;
  const Eigen::Vector2i pixels = style.pixels().cast<int>();
  window_->SetOffScreenRendering(1);
  window_->SetSize(pixels.x(), pixels.y());
  window_->SetMultiSamples(style.pixels().prod() > kMostSmoothedPixels ? 0 : 4);
  window_->SetNumberOfLayers(2);
  window_->SwapBuffersOff();  // Pictures are read from the back buffer.
}

Rectangle Canvas::begin(const Captions& captions) {
  while (vtkRenderer* old = window_->GetRenderers()->GetFirstRenderer()) window_->RemoveRenderer(old);
  window_->AddRenderer(lit_renderer());
  window_->AddRenderer(overlay_.renderer());
  views_.clear();
  drawing_ = Drawing(drawing_.em());

  const double em = drawing_.em();
  Rectangle room(Vec2::Constant(0.6 * em), style_.pixels() - Vec2::Constant(0.6 * em));
  // Writes at the room's top (1) or bottom (−1), and takes that much off it.
  const auto caption = [&](const std::string& text, int end, double scale, bool bold) {
    if (text.empty()) return;
    double& edge = end > 0 ? room.max().y() : room.min().y();
    const std::string lines = broken_into_lines(text, room.sizes().x() / (scale * em) / (bold ? 1.1 : 1.02));
    drawing_.text({room.min().x(), edge}, lines, {.scale = scale, .anchor = {-1, end}, .bold = bold});
    edge -=
        end * scale * em * Drawing::kLineHeight * static_cast<double>(1 + std::ranges::count(lines, '\n'));
  };
  if (style_.title) {
    caption(captions.title, 1, 1.15, true);
    caption(captions.subtitle, 1, 1, false);
  }
  std::for_each(captions.footnotes.rbegin(), captions.footnotes.rend(),
                [&](const std::string& note) { caption(note, -1, 0.9, false); });
  room.min().y() += 0.3 * em;
  room.max().y() = std::max(room.max().y() - 0.6 * em, room.min().y() + 5 * em);
  return room;
}

CanvasView Canvas::add_view(const Rectangle& room, const Box& box, const Vec3& from, const Vec3& up) {
  const Vec2 sheet = style_.pixels();
  const Vec2 corner = room.min().array().round().max(0).min(sheet.array() - 1);
  const Rectangle& whole =
      views_.emplace_back(corner, room.max().array().round().max(corner.array() + 1).min(sheet.array()));
  const auto renderer = lit_renderer();
  const Vec2 low = whole.min().cwiseQuotient(sheet);
  const Vec2 high = whole.max().cwiseQuotient(sheet);
  renderer->SetViewport(low.x(), low.y(), high.x(), high.y());
  window_->AddRenderer(renderer);

  const Eigen::Matrix<double, 2, 3> to_pixels = aim_camera(*renderer, box, from, up, whole.sizes());
  return {*renderer, to_pixels, whole.center() - to_pixels * box.center()};
}

std::array<Rectangle, 2> Canvas::halves(const Rectangle& room, double share) const {
  const double gap = 0.6 * drawing_.em();
  std::array parts{room, room};
  if (room.sizes().x() >= room.sizes().y()) {
    parts[0].max().x() = room.min().x() + share * room.sizes().x() - gap;
    parts[1].min().x() = parts[0].max().x() + 2 * gap;
  } else {
    parts[0].min().y() = room.max().y() - share * room.sizes().y() + gap;
    parts[1].max().y() = parts[0].min().y() - 2 * gap;
  }
  return parts;
}

std::string Canvas::png() {
  overlay_.show(drawing_);
  return Screenshot(*window_).png({Vec2::Zero(), style_.pixels()}, style_.dpi);
}

std::string Canvas::svg() {
  overlay_.show(Drawing(drawing_.em()));
  const Screenshot bare(*window_);
  std::vector<Backdrop> backdrops;
  backdrops.reserve(views_.size());
  for (const Rectangle& view : views_) backdrops.push_back({view, bare.png(view)});
  return drawing_svg(drawing_, backdrops, style_);
}

void draw_directions(Drawing& drawing, const Vec2& lower_right, const CanvasView& view) {
  const double em = drawing.em();
  const Eigen::Matrix<double, 2, 3> arrows = 2 * em * view.to_pixels / view.pixels_per_mm();
  const bool feeds_right = arrows(0, 0) > 0;
  const Vec2 place = lower_right + Vec2(feeds_right ? -arrows(0, 0) - 2.4 * em : -0.5 * em, 0.5 * em);
  drawing.arrow(place, place + arrows.col(0));
  drawing.text(place + arrows.col(0) + Vec2(feeds_right ? 0.3 * em : -0.3 * em, 0), "feed",
               {.anchor = {feeds_right ? -1 : 1, 0}});
  drawing.arrow(place, place + arrows.col(2));
  drawing.text(place + arrows.col(2) + Vec2(0, 0.2 * em), "Z", {.anchor = {0, -1}});
}

void draw_base_axes(Drawing& drawing, const CanvasView& seen, const Box& box, const Vec3& from,
                    const std::array<std::string, 2>& names, double first_sign) {
  const Vec3 nearest((from.x() > 1e-9 ? box.max() : box.min()).x(),
                     (from.y() > 1e-9 ? box.max() : box.min()).y(), box.min().z());
  for (const int axis : {0, 1}) {
    Vec3 start = nearest;
    start[axis] = box.min()[axis];
    const Vec2 first = seen.pixel_of(start);
    const Vec2 last = seen.pixel_of(start + box.sizes()[axis] * Vec3::Unit(axis));
    if ((last - first).norm() < 2 * drawing.em()) continue;
    const Vec2 inwards = seen.pixel_of({box.center().x(), box.center().y(), start.z()}) - first;
    const double sign = axis == 0 ? first_sign : 1;
    DrawnAxis drawn{first,
                    last,
                    {sign * box.min()[axis], sign * box.max()[axis]},
                    outward_of(last - first).dot(inwards) > 0 ? -1 : 1,
                    names[axis] + " (mm)"};
    if (axis == 1) drawn.taken = seen.pixel_of(nearest);
    draw_axis(drawing, drawn);
  }
}

std::string window_png(vtkRenderWindow& window) {
  return Screenshot(window).png({Vec2::Zero(), Vec2(window.GetSize()[0], window.GetSize()[1])});
}

}  // namespace millscape
