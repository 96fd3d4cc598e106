// Dense ids. Each kind is its own type, so indexing router data by a link does not compile.
#pragma once
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <vector>

namespace coppice {

enum class RouterId : std::uint32_t {};
/// One direction of one link; parallel links differ. The two directions are ids 2i and 2i + 1.
enum class LinkId : std::uint32_t {};

inline constexpr RouterId kNoRouter{UINT32_MAX};
inline constexpr LinkId kNoLink{UINT32_MAX};

constexpr std::size_t index(RouterId id) { return static_cast<std::size_t>(id); }
constexpr std::size_t index(LinkId id) { return static_cast<std::size_t>(id); }
constexpr RouterId router_id(std::size_t position) { return static_cast<RouterId>(position); }
constexpr LinkId link_id(std::size_t position) { return static_cast<LinkId>(position); }
constexpr LinkId reverse(LinkId link) { return link_id(index(link) ^ 1U); }

/// A position in a flat array whose size the input limits keep below 2^32.
constexpr std::uint32_t narrow(std::size_t position) { return static_cast<std::uint32_t>(position); }

/// All ids below a count, for a range-based loop.
template <class Id>
struct IdRange {
  struct Iterator {
    std::size_t at;
    Id operator*() const { return static_cast<Id>(at); }
    void operator++() { ++at; }
    bool operator==(const Iterator&) const = default;
  };
  std::size_t count;
  [[nodiscard]] Iterator begin() const { return {0}; }
  [[nodiscard]] Iterator end() const { return {count}; }
};

/// One `T` for each id in [0, count), stored contiguously.
template <class Id, class T>
class IdVector {
 public:
  IdVector() = default;
  explicit IdVector(std::size_t count) : items_(count) {}
  IdVector(std::size_t count, const T& value) : items_(count, value) {}

  decltype(auto) operator[](Id id) { return items_[index(id)]; }
  decltype(auto) operator[](Id id) const { return items_[index(id)]; }
  [[nodiscard]] std::size_t size() const { return items_.size(); }
  [[nodiscard]] bool empty() const { return items_.empty(); }
  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  [[nodiscard]] auto begin() const { return items_.begin(); }
  [[nodiscard]] auto end() const { return items_.end(); }

 private:
  std::vector<T> items_;
};

template <class T>
using PerRouter = IdVector<RouterId, T>;
template <class T>
using PerLink = IdVector<LinkId, T>;

}  // namespace coppice
