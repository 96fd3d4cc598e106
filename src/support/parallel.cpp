#include "support/parallel.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>

namespace coppice {

void with_threads(std::size_t threads, const std::function<void()>& job) {
  const int cores = tbb::info::default_concurrency();
  tbb::task_arena arena(threads == 0 ? cores : std::min(cores, static_cast<int>(threads)));
  arena.execute(job);
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work) {
  tbb::parallel_for(std::size_t{0}, count, work);
}

void parallel_tasks(std::size_t count, const std::function<void(std::size_t)>& work) {
  std::atomic<std::size_t> next = 0;
  tbb::parallel_for(
      std::size_t{0}, count, [&](std::size_t) { tbb::this_task_arena::isolate([&] { work(next++); }); },
      tbb::simple_partitioner());
}

Progress part_of(Progress whole, double from, double to) {
  if (!whole) return {};
  return [whole = std::move(whole), from, to](double done) {
    whole(from + std::clamp(done, 0.0, 1.0) * (to - from));
  };
}

void parallel_pieces(std::size_t count,
                     const std::function<std::function<void()>(std::size_t, std::size_t)>& work,
                     const Progress& progress) {
  const std::size_t size = std::clamp<std::size_t>(count / 64, 4, 2048);
  std::size_t next = 0;
  std::size_t done = 0;
  const auto cut = [&](tbb::flow_control& control) {
    if (next >= count) control.stop();
    return std::exchange(next, next + size);
  };
  const auto run = [&](std::size_t first) { return work(first, std::min(count, first + size)); };
  const auto collect = [&](const std::function<void()>& follow_up) {
    if (follow_up) follow_up();
    done = std::min(count, done + size);
    if (progress) progress(static_cast<double>(done) / static_cast<double>(count));
  };
  tbb::parallel_pipeline(
      4 * static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()),
      tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, cut) &
          tbb::make_filter<std::size_t, std::function<void()>>(tbb::filter_mode::parallel, run) &
          tbb::make_filter<std::function<void()>, void>(tbb::filter_mode::serial_in_order, collect));
}

}  // namespace coppice
