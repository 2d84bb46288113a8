#include <fmt/core.h>
#include <httplib.h>

#include <atomic>
#include <csignal>
#include <fstream>
#include <future>
#include <memory>

#include "millscape/millscape.h"
#include "serve/folder.h"
#include "serve/guards.h"
#include "serve/jobs.h"
#include "serve/worker.h"
#include "sim/files/input.h"
#include "viz/serve_plugin.h"
#include "viz/web/assets.h"
#include "viz/web/packing.h"

namespace millscape::assets {
extern const std::string_view kWorkbenchScript;
extern const std::string_view kWorkbenchStyle;
}  // namespace millscape::assets

namespace millscape::workbench {
namespace {

constexpr const char* kLoopback = "127.0.0.1";

/// A scene from outside the working folder was named by the user, so it is read; but it can be saved only
/// within.
Json opening_scene(const ServeOptions& options) {
  if (!options.scene) return nullptr;
  const bool is_below = lies_below(".", *options.scene);
  std::filesystem::path path =
      is_below ? std::filesystem::relative(*options.scene) : options.scene->filename();
  const bool is_own_file = is_below && path.extension() == ".toml";
  return {{"text", SceneData::from_file(*options.scene).toml()},
          {"path", path.replace_extension(".toml").string()},
          {"isOnDisk", is_own_file}};
}

std::string workbench_page(const Json& opening) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Millscape</title>
<link rel="icon" href="data:,">
<style>
{}{}</style>
</head>
<body>
<noscript>The workbench needs JavaScript.</noscript>
{}
<script>
{}{}</script>
</body>
</html>
)",
                     assets::kStyle, assets::kWorkbenchStyle, data_element(opening, "opening"),
                     assets::kThree, assets::kWorkbenchScript);
}

void refuse(httplib::Response& response, const Refusal& refusal) {
  response.status = refusal.status;
  response.set_content(refusal.reason + '\n', "text/plain; charset=utf-8");
}

/// Its own threads only pass messages. All work on scenes is done by workers, which are forked from them.
class Server {
 public:
  explicit Server(const ServeOptions& options) : page_(workbench_page(opening_scene(options))) {
    configure();
    using httplib::Request, httplib::Response;
    http_.Get("/", [this](const Request&, Response& response) { send_page(response); });
    http_.Get("/api/file",
              [this](const Request& request, Response& response) { send_file(request, response); });
    http_.Post(kUploadPath,
               [this](const Request& request, Response& response, const httplib::ContentReader& body) {
                 take_file(request, response, body);
               });
    for (const auto& [name, job] : jobs())
      http_.Post("/api/" + name, [this, &own = job](const Request& request, Response& response) {
        begin(own, request, response);
      });
    port_ = options.port == 0                             ? http_.bind_to_any_port(kLoopback)
            : http_.bind_to_port(kLoopback, options.port) ? options.port
                                                          : -1;
    if (port_ < 0)
      throw InputError(fmt::format(
          "--port: {} is in use, or is not allowed; leave it out to take any that is free", options.port));
  }

  [[nodiscard]] std::string address() const {
    return fmt::format("http://{}:{}/?token={}", kLoopback, port_, token_);
  }

  void listen() { http_.listen_after_bind(); }
  void stop() {
    is_stopping_ = true;
    http_.stop();
  }

 private:
  void configure() {
    constexpr size_t kThreads = 16;
    http_.new_task_queue = [] { return new httplib::ThreadPool(kThreads); };
    // By default, a second server could share the port.
    http_.set_socket_options([](int socket) {
      const int yes = 1;
      setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    });
    // The body of a request that was refused must not be read as the next request.
    http_.set_keep_alive_max_count(1).set_keep_alive_timeout(1).set_tcp_nodelay(true);
    http_.set_payload_max_length(kMostUploadBytes);
    http_.set_default_headers(
        {{"Content-Security-Policy",
          "default-src 'none'; connect-src 'self'; img-src data:; style-src 'unsafe-inline'; script-src "
          "'unsafe-inline'; frame-ancestors 'none'; base-uri 'none'"},
         {"X-Content-Type-Options", "nosniff"},
         {"Referrer-Policy", "same-origin"},
         {"Cache-Control", "no-store"}});
    http_.set_pre_routing_handler([this](const httplib::Request& request, httplib::Response& response) {
      const auto refusal = refusal_of(request, token_);
      if (refusal) refuse(response, *refusal);
      return refusal ? httplib::Server::HandlerResponse::Handled
                     : httplib::Server::HandlerResponse::Unhandled;
    });
    http_.set_exception_handler(
        [](const httplib::Request&, httplib::Response& response, const std::exception_ptr& thrown) {
          try {
            std::rethrow_exception(thrown);
          } catch (const std::exception& error) {
            refuse(response, {500, error.what()});
          }
        });
  }

  /// Given a whole text, the library would spend a second on compressing it.
  void send_page(httplib::Response& response) const {
    response.set_content_provider(page_.size(), "text/html; charset=utf-8",
                                  [this](size_t offset, size_t length, httplib::DataSink& sink) {
                                    return offset + length <= page_.size() &&
                                           sink.write(page_.data() + offset, length);
                                  });
  }

  /// The work is cancelled when the page stops listening.
  void begin(const Job& job, const httplib::Request& request, httplib::Response& response) {
    const std::filesystem::path folder = job.writes_files ? scratch_.new_folder(request.path) : "";
    const auto worker = std::make_shared<Worker>([&](const Monitor& monitor) {
      // Gwyddion and Mesa have files of their own.
      for (const char* variable : {"TMPDIR", "XDG_CACHE_HOME"}) {
        if (job.writes_files) setenv(variable, std::filesystem::absolute(folder.parent_path()).c_str(), 1);
      }
      return job.run({Json::parse(request.body), folder}, monitor);
    });
    response.set_chunked_content_provider(
        "application/x-ndjson", [this, worker](size_t, httplib::DataSink& sink) {
          const auto bytes = worker->read();
          if (!bytes) sink.done();
          return !is_stopping_ &&
                 (!bytes || (bytes->empty() ? sink.is_writable() : sink.write(bytes->data(), bytes->size())));
        });
  }

  void take_file(const httplib::Request& request, httplib::Response& response,
                 const httplib::ContentReader& body) {
    const std::string name = request.get_param_value("name");
    if (name.empty() || name == "." || name == ".." || name.size() > 250 ||
        name.find_first_of(std::string("/\0", 2)) != std::string::npos)
      return refuse(response, {400, "An upload needs a file's name, with no folder."});
    const std::filesystem::path path = scratch_.new_folder(request.path) / name;
    std::ofstream file(path, std::ios::binary);
    const bool is_whole = body([&](const char* bytes, size_t count) {
      return file.write(bytes, static_cast<std::streamsize>(count)).good();
    });
    if (!is_whole || !file.flush())
      return refuse(response, {500, "The file could not be stored. Is the disk full?"});
    response.set_content(answer_line({{"result", {{"path", path.string()}}}}), "application/x-ndjson");
  }

  void send_file(const httplib::Request& request, httplib::Response& response) {
    const std::filesystem::path path = request.get_param_value("path");
    if (!scratch_.holds(path)) return refuse(response, {404, "That file is no longer kept. Make it again."});
    const auto file = std::make_shared<std::ifstream>(path, std::ios::binary);
    response.set_header("Content-Disposition", "attachment");
    response.set_content_provider(
        std::filesystem::file_size(path), "application/octet-stream",
        [file](size_t offset, size_t length, httplib::DataSink& sink) {
          std::string bytes(std::min(length, size_t{1} << 20U), 0);
          return file->seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes)) &&
                 sink.write(bytes.data(), bytes.size());
        });
  }

  std::string page_;
  std::string token_ = random_token();
  Scratch scratch_;
  std::atomic<bool> is_stopping_ = false;
  httplib::Server http_;
  int port_ = -1;
};

void serve_until_signalled(const ServeOptions& options,
                           const std::function<void(const std::string&)>& on_ready) {
  Server server(options);
  confine_scenes_to(".");
  sigset_t ends;
  sigemptyset(&ends);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&ends, signal);
  on_ready(server.address());
  // The server's threads inherit this, so the signals come only to the wait below.
  sigset_t before;
  pthread_sigmask(SIG_BLOCK, &ends, &before);
  std::future<void> listening = std::async(std::launch::async, [&] { server.listen(); });
  int signal = 0;
  sigwait(&ends, &signal);
  // It cannot be stopped before it has begun.
  do {
    server.stop();
  } while (listening.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

}  // namespace
}  // namespace millscape::workbench

extern "C" const millscape::ServePlugin millscape_serve{millscape::workbench::serve_until_signalled};
