// Which of a folder's files are frames, and in what order.
#include <algorithm>
#include <array>
#include <cerrno>
#include <gifsnug/io.hpp>

#include "io/file/file_error.hpp"
#include "io/file/name_order.hpp"
#include "io/formats/file_kind.hpp"

namespace gifsnug::io {
namespace {

namespace fs = std::filesystem;

bool is_named_as_picture(const fs::path& path) {
  constexpr auto extensions = std::to_array<std::string_view>(
      {".png", ".apng", ".jpg", ".jpeg", ".gif", ".bmp", ".tga", ".pbm", ".pgm", ".ppm", ".pnm",
       ".webp", ".avif", ".heic", ".heif", ".tif", ".tiff"});
  std::string extension = path.extension().string();
  std::transform(extension.begin(), extension.end(), extension.begin(), to_lower);
  return std::find(extensions.begin(), extensions.end(), extension) != extensions.end();
}

bool is_hidden(const fs::path& path) {
  if (path.filename().string().starts_with('.')) return true;
  const auto status = system::is_windows ? system::status_of(path) : std::nullopt;
  return status && status->is_hidden;
}

/// A file that is named as a picture counts whatever it holds: a broken frame has to be
/// reported, not left out.
bool is_picture(const fs::directory_entry& entry) {
  std::error_code ignored;
  if (is_hidden(entry.path()) || entry.is_directory(ignored)) return false;
  if (is_named_as_picture(entry.path())) return !entry.is_other(ignored);
  if (!entry.is_regular_file(ignored)) return false;
  return with_name(entry.path(), [&] {
    ByteReader in(open_input(entry.path()));
    return identify(in).is_picture();
  });
}

/// Says so if the folder has files that only ffmpeg reads. They are left out, since a video often
/// lies beside its frames.
Error no_pictures(const fs::path& folder) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    if (is_hidden(entry->path()) || !entry->is_regular_file(error)) continue;
    ByteReader in(open_input(entry->path()));
    if (const FileKind kind = identify(in);
        kind.format == Format::video || kind.format == Format::y4m) {
      const std::string what(kind.format == Format::y4m ? "a Y4M video" : kind.description);
      return {ErrorCode::io,
              "the folder holds " + what +
                  ", which is not read as part of a folder; name the files themselves"};
    }
  }
  return {ErrorCode::io, {ErrorReason::no_pictures}, "the folder holds no pictures"};
}

}  // namespace

std::vector<fs::path> list_pictures(const fs::path& path) {
  std::error_code error;
  if (path == "-") return {path};
  const std::optional<system::FileStatus> status = system::status_of(path);
  if (!status) throw named(path, system::failure("cannot open", errno));
  if (status->kind != system::FileStatus::Kind::folder) return {path};

  std::vector<std::string> names;
  for (fs::directory_iterator entry(path, error), end; entry != end; entry.increment(error)) {
    if (is_picture(*entry)) names.push_back(entry->path().filename().string());
  }
  if (error)
    throw named(path,
                system::failure("cannot list the folder", error.default_error_condition().value()));
  if (names.empty()) throw named(path, no_pictures(path));
  const std::vector<std::string> keys = natural_keys(names);
  std::vector<std::pair<std::string_view, std::string_view>> keyed;
  keyed.reserve(names.size());
  for (std::size_t i = 0; i < names.size(); ++i) keyed.emplace_back(keys[i], names[i]);
  std::sort(keyed.begin(), keyed.end());
  std::vector<fs::path> paths;
  paths.reserve(keyed.size());
  for (const auto& [key, name] : keyed) paths.push_back(path / system::path_of(std::string(name)));
  return paths;
}

}  // namespace gifsnug::io
