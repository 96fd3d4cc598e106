// Work spread over cores, by oneTBB. Work is cut into the same pieces at any thread count, so sums of
// floating-point numbers come out the same.
#pragma once
#include <cstddef>
#include <functional>

namespace coppice {

/// Told the share of a job that is done, from any thread but by one at a time.
using Progress = std::function<void(double done)>;
/// For a stage that takes its job from one share to another.
Progress part_of(Progress whole, double from, double to);

/// Runs `job`, and all parallel work within it, on at most `threads` threads. 0 means one for each core.
void with_threads(std::size_t threads, const std::function<void()>& job);

/// Calls `work(i)` for each i below `count`, in any order.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work);

/// The same for long tasks: they start in order, and none starts while a thread waits inside another.
void parallel_tasks(std::size_t count, const std::function<void(std::size_t)>& work);

/// Cuts [0, count) into pieces. `work(first, last)` runs on each in parallel and returns what to do with its
/// outcome; those follow-ups run one at a time, in the order of the pieces.
void parallel_pieces(std::size_t count,
                     const std::function<std::function<void()>(std::size_t, std::size_t)>& work,
                     const Progress& progress = {});

}  // namespace coppice
