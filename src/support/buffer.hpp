// A vector of plain values for the inner loops. It hands out room without filling it, and a large one grows
// in place, on huge pages where the system has them.
#pragma once
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <type_traits>
#include <utility>

namespace coppice {

/// As realloc, but throws std::bad_alloc.
void* resize_block(void* block, std::size_t bytes);

/// For a whole process: freed memory is kept for the next batch of work, where the C library would hand it
/// back and fault it in again.
void keep_freed_memory();

/// Asks for the memory a little beyond an address, which need not exist.
inline void prefetch(const void* address) {
  constexpr std::uintptr_t kAhead = 192;
  const std::uintptr_t ahead = reinterpret_cast<std::uintptr_t>(address) + kAhead;
  __builtin_prefetch(reinterpret_cast<const void*>(ahead));  // NOLINT(performance-no-int-to-ptr)
}

template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::size_t count) { std::fill_n(extend(count), count, T{}); }
  Buffer(const Buffer& other) { *this = other; }
  Buffer(Buffer&& other) noexcept { *this = std::move(other); }
  Buffer& operator=(const Buffer& other) {
    if (this == &other) return *this;
    clear();
    append({other.begin(), other.end()});
    return *this;
  }
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(begin_, other.begin_);
    std::swap(end_, other.end_);
    std::swap(limit_, other.limit_);
    return *this;
  }
  ~Buffer() { std::free(static_cast<void*>(begin_)); }

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(end_ - begin_); }
  [[nodiscard]] bool empty() const { return end_ == begin_; }
  T& operator[](std::size_t at) { return begin_[at]; }
  const T& operator[](std::size_t at) const { return begin_[at]; }
  T* begin() { return begin_; }
  T* end() { return end_; }
  [[nodiscard]] const T* begin() const { return begin_; }
  [[nodiscard]] const T* end() const { return end_; }

  void clear() { end_ = begin_; }
  void shrink(std::size_t fewer) { end_ -= fewer; }
  /// Makes room for `more` values after the last, and returns where they would start.
  T* room(std::size_t more) {
    if (static_cast<std::size_t>(limit_ - end_) < more) [[unlikely]]
      grow(more);
    return end_;
  }
  /// Adds `more` values, which the caller fills in.
  T* extend(std::size_t more) {
    T* first = room(more);
    end_ = first + more;
    return first;
  }
  void append(std::span<const T> values) { std::ranges::copy(values, extend(values.size())); }
  void push_back(T value) { *extend(1) = value; }

 private:
  [[gnu::noinline]] void grow(std::size_t more) {
    const std::size_t used = size();
    const std::size_t capacity = used + (more > used ? more : used);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
    begin_ = static_cast<T*>(resize_block(static_cast<void*>(begin_), capacity * sizeof(T)));
    end_ = begin_ + used;
    limit_ = begin_ + capacity;
  }

  T* begin_ = nullptr;
  T* end_ = nullptr;
  T* limit_ = nullptr;
};

}  // namespace coppice
