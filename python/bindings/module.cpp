#include <chrono>
#include <cstring>
#include <future>
#include <system_error>

#include "python/bindings/bindings.h"
#include "sim/base/number.h"

namespace millscape::python {
namespace {

void translate(std::exception_ptr thrown) {
  // A message may quote a file that is not UTF-8.
  const auto text_of = [](const std::string& text) {
    return py::bytes(text).attr("decode")("utf-8", "replace");
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    const py::object type = py::module_::import("millscape.errors").attr("InputError");
    const auto& [key, file, line] = error.place();
    PyErr_SetObject(type.ptr(), type(text_of(error.what()), text_of(key), text_of(file), line).ptr());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError, py::make_tuple(error.code().value(), text_of(error.what())).ptr());
  }
}

void bind_report(py::module_& module) {
  py::class_<Report>(module, "Report")
      .def("json", &Report::json)
      .def("text", [](const Report& report) { return py::bytes(report.text()); })
      .def("verdict",
           [](const Report& report) {
             if (report.verdict() == Verdict::done) return "done";
             return report.verdict() == Verdict::not_met ? "not_met" : "incomplete";
           })
      .def("plots", &Report::plots, py::call_guard<py::gil_scoped_release>())
      .def("written_to", &Report::written_to, py::call_guard<py::gil_scoped_release>());
}

void bind_scene(py::module_& module) {
  py::class_<SceneData>(module, "SceneData")
      .def(py::init([](const py::bytes& toml, const std::filesystem::path& path,
                       const std::vector<std::string>& settings) {
        SceneData scene = SceneData::from_toml(toml, path);
        for (const std::string& setting : settings) scene.apply(setting);
        return scene;
      }))
      .def("toml", [](const SceneData& scene) { return py::bytes(scene.toml()); });
  module.def("read_scene", [](const std::filesystem::path& path) { return SceneData::from_file(path); });
  module.def("scene_keys_json", scene_keys_json);
}

}  // namespace

void run_freely(const Monitor& monitor, const std::function<void()>& work) {
  // Python runs a signal's handler only when this thread asks it to, so another does the work.
  std::future<void> done = std::async(std::launch::async, work);
  const auto ends_soon = [&] {
    const py::gil_scoped_release released;
    return done.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  while (!ends_soon()) {
    if (PyErr_CheckSignals() == 0) continue;
    monitor.cancel();
    {
      const py::gil_scoped_release released;
      done.wait();
    }
    monitor.carry_on();
    throw py::error_already_set();
  }
  done.get();
}

py::tuple tuple_of(const Heights& heights) {
  return py::make_tuple(heights.nx, heights.ny, heights.dx_mm, heights.dy_mm, bytes_of(heights.z_mm));
}

Heights heights_from(const py::tuple& parts) {
  const auto bytes = parts[4].cast<std::string_view>();
  Heights heights{parts[0].cast<int>(), parts[1].cast<int>(), parts[2].cast<double>(),
                  parts[3].cast<double>(), std::vector<double>(bytes.size() / sizeof(double))};
  if (!heights.z_mm.empty())
    std::memcpy(heights.z_mm.data(), bytes.data(), heights.z_mm.size() * sizeof(double));
  return heights;
}

MeasuredFileHints hints_from(const py::dict& given) {
  MeasuredFileHints hints;
  Fields{given}("mm_per_unit", hints.mm_per_unit)("mm_per_place", hints.mm_per_place)(
      "spacing_mm", hints.spacing_mm)("missing", hints.missing_value)("columns", hints.columns)(
      "channel", hints.channel);
  return hints;
}

}  // namespace millscape::python

// NOLINTNEXTLINE: the macro's own names and casts
PYBIND11_MODULE(_core, module) {
  using namespace millscape;
  pybind11::register_local_exception_translator(python::translate);
  module.def("version", version);
  module.def("limit_threads", limit_threads);
  module.def("rest_threads", rest_threads);
  module.def("unit_sizes", [](const std::vector<std::string>& units) {
    const MeasuredFileHints hints = hints_with_units(units);
    return std::pair(hints.mm_per_unit, hints.mm_per_place);
  });
  module.def("newtons_per_unit", newtons_per_unit);
  module.def("svg_of", [](const pybind11::tuple& heights) { return svg_of(python::heights_from(heights)); });
  python::bind_report(module);
  python::bind_scene(module);
  python::bind_simulator(module);
  python::bind_commands(module);
}
