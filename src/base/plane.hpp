// A rectangle of values, row by row without gaps.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <gifsnug/image.hpp>
#include <memory>
#include <span>

#include "system/large_pages.hpp"

namespace gifsnug {

template <class Value>
class Plane {
 public:
  Plane() = default;
  /// The values start unset: planes are large, and whoever makes one fills it.
  Plane(std::uint32_t width, std::uint32_t height)
      : width_(width), height_(height), values_(std::make_unique_for_overwrite<Value[]>(size())) {
    system::advise_large_pages(values_.get(), size() * sizeof(Value));
  }
  Plane(std::uint32_t width, std::uint32_t height, Value value) : Plane(width, height) {
    std::fill_n(values_.get(), size(), value);
  }

  /// Named, so that none is made by accident.
  [[nodiscard]] Plane copy() const {
    Plane other(width_, height_);
    std::copy_n(values_.get(), size(), other.values_.get());
    return other;
  }

  [[nodiscard]] std::uint32_t width() const { return width_; }
  [[nodiscard]] std::uint32_t height() const { return height_; }
  [[nodiscard]] Rect bounds() const { return {0, 0, width_, height_}; }
  [[nodiscard]] std::size_t size() const { return std::size_t{width_} * height_; }
  [[nodiscard]] bool empty() const { return values_ == nullptr; }

  Value* row(std::size_t y) { return values_.get() + y * width_; }
  [[nodiscard]] const Value* row(std::size_t y) const { return values_.get() + y * width_; }
  std::span<Value> values() { return {values_.get(), size()}; }
  [[nodiscard]] std::span<const Value> values() const { return {values_.get(), size()}; }

 private:
  std::uint32_t width_ = 0;
  std::uint32_t height_ = 0;
  std::unique_ptr<Value[]> values_;
};

constexpr std::size_t area(const Rect& rect) { return std::size_t{rect.width} * rect.height; }

/// The smallest rectangle that holds both; one without area holds nothing.
constexpr Rect united(const Rect& a, const Rect& b) {
  if (area(a) == 0) return b;
  if (area(b) == 0) return a;
  const std::uint32_t x = std::min(a.x, b.x);
  const std::uint32_t y = std::min(a.y, b.y);
  return {x, y, std::max(a.x + a.width, b.x + b.width) - x,
          std::max(a.y + a.height, b.y + b.height) - y};
}

/// Without area if they do not meet. Sums are wide, because a caller's rectangle may be anything.
constexpr Rect overlap(const Rect& a, const Rect& b) {
  const std::uint32_t x = std::max(a.x, b.x);
  const std::uint32_t y = std::max(a.y, b.y);
  const std::uint64_t right = std::min(std::uint64_t{a.x} + a.width, std::uint64_t{b.x} + b.width);
  const std::uint64_t bottom =
      std::min(std::uint64_t{a.y} + a.height, std::uint64_t{b.y} + b.height);
  if (right <= x || bottom <= y) return {};
  return {x, y, static_cast<std::uint32_t>(right - x), static_cast<std::uint32_t>(bottom - y)};
}

constexpr bool holds(const Rect& outer, const Rect& inner) {
  return area(inner) == 0 || overlap(outer, inner) == inner;
}

/// `rect` and the pixels next to it, as far as they are `within`.
constexpr Rect with_border(const Rect& rect, const Rect& within) {
  if (area(rect) == 0) return {};
  const std::uint32_t left = std::min(rect.x, 1U);
  const std::uint32_t top = std::min(rect.y, 1U);
  return overlap({rect.x - left, rect.y - top, rect.width + left + 1, rect.height + top + 1},
                 within);
}

/// The smallest rectangle that holds every (x, y) of `within` for which `test` is true.
template <class Test>
Rect bounding_box(const Rect& within, Test test) {
  Rect box;
  for (std::uint32_t y = within.y; y < within.y + within.height; ++y) {
    std::uint32_t left = within.x;
    std::uint32_t right = within.x + within.width;
    while (left < right && !test(left, y)) ++left;
    const std::uint32_t known = std::max(left + 1, box.x + box.width);
    while (right > known && !test(right - 1, y)) --right;
    if (left < right) box = united(box, {left, y, right - left, 1});
  }
  return box;
}

}  // namespace gifsnug
