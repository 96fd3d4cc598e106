// Memory that is handed out in order, on huge pages where the system has them, and freed all at once. The
// standard library's own asks for half as much again each time, which a large job cannot afford.
#pragma once
#include <algorithm>
#include <cstddef>
#include <memory>
#include <memory_resource>
#include <vector>

#include "support/buffer.hpp"

namespace coppice {

class Arena : public std::pmr::memory_resource {
  static constexpr std::size_t kFirstBytes = std::size_t{64} << 10;
  static constexpr std::size_t kDoublings = 8;

  void* do_allocate(std::size_t bytes, std::size_t alignment) override {
    while (next_ == nullptr || std::align(alignment, bytes, next_, left_) == nullptr) {
      left_ = std::max(kFirstBytes << std::min(blocks_.size(), kDoublings), bytes + alignment);
      next_ = blocks_.emplace_back().room(left_);
    }
    void* const given = next_;
    next_ = static_cast<std::byte*>(next_) + bytes;
    left_ -= bytes;
    return given;
  }
  void do_deallocate(void* /*block*/, std::size_t /*bytes*/, std::size_t /*alignment*/) override {}
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  std::vector<Buffer<std::byte>> blocks_;
  void* next_ = nullptr;
  std::size_t left_ = 0;
};

}  // namespace coppice
