#include "support/buffer.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <new>

namespace coppice {
namespace {

constexpr std::size_t kHugeBytes = std::size_t{4} << 20;

}  // namespace

void keep_freed_memory() {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, static_cast<int>(kHugeBytes));
  mallopt(M_TRIM_THRESHOLD, static_cast<int>(4 * kHugeBytes));
#endif
}

void* resize_block(void* block, std::size_t bytes) {
  char* const moved = static_cast<char*>(std::realloc(block, bytes));
  if (moved == nullptr) throw std::bad_alloc();
  if (bytes >= kHugeBytes) {
    // The advice covers the whole mapping. Part of one would split it, and it could no longer grow in place.
    const std::size_t lead =
        reinterpret_cast<std::uintptr_t>(moved) % static_cast<std::size_t>(getpagesize());
    madvise(moved - lead, lead + malloc_usable_size(moved), MADV_HUGEPAGE);
  }
  return moved;
}

}  // namespace coppice
