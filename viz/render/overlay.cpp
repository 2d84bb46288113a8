#include "viz/render/overlay.h"

#include <fmt/core.h>
#include <vtkActor2D.h>
#include <vtkCellArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkPolyDataMapper2D.h>
#include <vtkTextActor.h>
#include <vtkTextProperty.h>
#include <vtkUnsignedCharArray.h>

#include <algorithm>
#include <cmath>

namespace millscape {

Overlay::Overlay() : renderer_(vtkSmartPointer<vtkRenderer>::New()) {
  renderer_->SetLayer(1);
  renderer_->InteractiveOff();
}

void Overlay::clear() {
  renderer_->RemoveAllViewProps();
  shapes_ = nullptr;
}

void Overlay::text(const Vec2& place, const std::string& words, const TextStyle& style) {
  vtkNew<vtkTextActor> actor;
  actor->SetInput(words.c_str());
  actor->SetPosition(std::round(place.x()), std::round(place.y()));
  vtkTextProperty& property = *actor->GetTextProperty();
  property.SetFontSize(style.size);
  property.SetColor(kInk.x(), kInk.y(), kInk.z());
  property.SetBold(static_cast<int>(style.bold));
  property.SetJustification(style.anchor.x + 1);
  property.SetVerticalJustification(style.anchor.y + 1);
  property.SetOrientation(style.angle_deg);
  property.SetLineSpacing(1.25);
  property.SetBackgroundColor(kPaper.x(), kPaper.y(), kPaper.z());
  property.SetBackgroundOpacity(style.backed ? 0.9 : 0);
  renderer_->AddActor2D(actor);
  shapes_ = nullptr;
}

void Overlay::polygon(const std::vector<Vec2>& corners, const Colour& colour) {
  if (shapes_ == nullptr) {
    shapes_ = vtkSmartPointer<vtkPolyData>::New();
    shapes_->SetPoints(vtkNew<vtkPoints>());
    shapes_->SetPolys(vtkNew<vtkCellArray>());
    vtkNew<vtkUnsignedCharArray> colours;
    colours->SetNumberOfComponents(3);
    shapes_->GetPointData()->SetScalars(colours);
    vtkNew<vtkPolyDataMapper2D> mapper;
    mapper->SetInputData(shapes_);
    vtkNew<vtkActor2D> actor;
    actor->SetMapper(mapper);
    renderer_->AddActor2D(actor);
  }
  shapes_->GetPolys()->InsertNextCell(static_cast<int>(corners.size()));
  for (const Vec2& corner : corners) {
    shapes_->GetPolys()->InsertCellPoint(shapes_->GetPoints()->InsertNextPoint(corner.x(), corner.y(), 0));
    shapes_->GetPointData()->GetScalars()->InsertNextTuple3(255 * colour.x(), 255 * colour.y(),
                                                            255 * colour.z());
  }
}

void Overlay::rectangle(const Vec2& corner, const Vec2& size, const Colour& colour) {
  polygon({corner, corner + Vec2(size.x(), 0), corner + size, corner + Vec2(0, size.y())}, colour);
}

void Overlay::line(const std::vector<Vec2>& points, double width, const Colour& colour) {
  for (size_t i = 1; i < points.size(); ++i) {
    const Vec2 along = (points[i] - points[i - 1]).normalized() * width / 2;
    const Vec2 aside = outward_of(along);
    const Vec2 from = points[i - 1] - along / 2;
    const Vec2 to = points[i] + along / 2;
    polygon({from + aside, to + aside, to - aside, from - aside}, colour);
  }
}

void Overlay::arrow(const Vec2& from, const Vec2& to, double width, const Colour& colour) {
  const Vec2 head = (to - from).normalized() * std::min(9 + 2 * width, 0.8 * (to - from).norm());
  line({from, to - head}, width, colour);
  polygon({to, to - head + 0.4 * outward_of(head), to - head - 0.4 * outward_of(head)}, colour);
}

void Overlay::dimension(const Vec2& from, const Vec2& to) {
  const Vec2 middle = (from + to) / 2;
  const auto draw = [&](const Vec2& offset, const Colour& colour) {
    arrow(middle + offset, from + offset, 2.5, colour);
    arrow(middle + offset, to + offset, 2.5, colour);
  };
  for (const Vec2& offset : {Vec2(1, 1), Vec2(1, -1), Vec2(-1, 1), Vec2(-1, -1)}) draw(1.5 * offset, kPaper);
  draw(Vec2::Zero(), kInk);
}

void Overlay::dot(const Vec2& place, double radius, const Colour& colour) {
  for (const auto& [size, fill] : {std::pair(radius + 2, kPaper), std::pair(radius, colour)}) {
    std::vector<Vec2> corners;
    for (int angle_deg = 0; angle_deg < 360; angle_deg += 15) {
      corners.emplace_back(place + size * Vec2(std::cos(radians(angle_deg)), std::sin(radians(angle_deg))));
    }
    polygon(corners, fill);
  }
}

void Overlay::colour_bar(const Vec2& corner, const Vec2& size, const Interval& values,
                         const std::string& title, int text_size) {
  constexpr int kBands = 128;
  for (int band = 0; band < kBands; ++band) {
    rectangle(corner + Vec2(0, size.y() * band / kBands), {size.x(), size.y() / kBands},
              ramp_colour((band + 0.5) / kBands));
  }
  line({corner, corner + Vec2(size.x(), 0), corner + size, corner + Vec2(0, size.y()), corner}, 1.5);
  for (const double value : round_ticks(values[0], values[1], 8)) {
    const Vec2 place = corner + Vec2(size.x(), size.y() * (value - values[0]) / (values[1] - values[0]));
    line({place, place + Vec2(7, 0)}, 1.5);
    text(place + Vec2(12, 0), fmt::format("{:g}", value), {.size = text_size});
  }
  text(corner + Vec2(0, size.y() + 18), title, {.size = text_size, .anchor = {-1, -1}});
}

void Overlay::scale_bar(const Vec2& left, double longest, double pixels_per_mm) {
  const double length = round_step_below(longest / pixels_per_mm);
  rectangle(left - Vec2(0, 4), {length * pixels_per_mm, 8}, kInk);
  text(left + Vec2(length * pixels_per_mm + 12, 0),
       length < 1 ? fmt::format("{:g} µm", 1000 * length) : fmt::format("{:g} mm", length));
}

}  // namespace millscape
