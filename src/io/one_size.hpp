// Holds the frames of an animation to one size.
#pragma once

#include <gifsnug/error.hpp>
#include <optional>
#include <string>

#include "base/image_size.hpp"
#include "filter/geometry.hpp"

namespace gifsnug::io {

class OneSize {
 public:
  /// Frames may differ if `edits` bring them to one size.
  void expect(const Transform& edits) { edits_ = edits; }

  /// `name` is for the messages about later frames.
  void admit(const ImageView& image, const std::string& name) {
    const Size size{image.width, image.height};
    if (!first_) {
      first_ = size;
      first_name_ = name;
    }
    if (size == *first_ ||
        (size.width != 0 && size.height != 0 && first_->width != 0 && first_->height != 0 &&
         edited_size(size, edits_) == edited_size(*first_, edits_))) {
      return;
    }
    throw Error(ErrorCode::unsupported, {ErrorReason::mixed_sizes},
                "this picture is " + size_text(size.width, size.height) + ", but " + first_name_ +
                    " is " + size_text(first_->width, first_->height) +
                    "; all frames of an animation must have one size");
  }

 private:
  Transform edits_;
  std::optional<Size> first_;
  std::string first_name_;
};

}  // namespace gifsnug::io
