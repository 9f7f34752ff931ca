#pragma once

#include <memory>
#include <string>

#include "io/file/file_error.hpp"
#include "io/formats/read_context.hpp"

namespace gifsnug::io {

/// The frames of one file, in whatever format it has. Errors and warnings start with its name.
class PictureFile final : public FrameSource {
 public:
  /// `converter` must outlive the object.
  PictureFile(std::filesystem::path path, InputFile file, const DecodeOptions& options,
              SrgbConverter& converter);

  bool next(Frame& frame) override;
  std::optional<FrameView> next_view() override;
  [[nodiscard]] std::optional<double> pixel_aspect() const override {
    return source_->pixel_aspect();
  }
  [[nodiscard]] std::optional<std::uint32_t> plays() const override { return source_->plays(); }
  [[nodiscard]] std::optional<std::uint64_t> frame_count() const override {
    return source_->frame_count();
  }

  [[nodiscard]] std::optional<std::uint64_t> estimated_frame_count() const override {
    return source_->estimated_frame_count();
  }
  void take_edits(Transform& edits) override {
    with_name(path_, [&] { source_->take_edits(edits); });
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Whether the frames so far had any samples of more than 8 bits.
  [[nodiscard]] bool is_deep() const { return context_.is_deep; }

 private:
  std::filesystem::path path_;
  ReadContext context_;
  std::unique_ptr<FrameSource> source_;
};

}  // namespace gifsnug::io
