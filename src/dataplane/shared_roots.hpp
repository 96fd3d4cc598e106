// No table says that an entry is the root of a shared tree. It is one if several flows send all their traffic
// to it.
#pragma once
#include <mutex>
#include <utility>
#include <vector>

#include "plan/plan.hpp"

namespace coppice {

/// For many threads. Finding the roots means making every flow's packets, so it waits for the first question.
/// Other threads block meanwhile, so making a packet must not itself wait for tasks.
class SharedRoots {
 public:
  explicit SharedRoots(const Plan& plan) : plan_(plan) {}

  [[nodiscard]] bool contains(RouterId router, Label label) const {
    return !plan_.own_trees && find(router, label);
  }

 private:
  bool find(RouterId router, Label label) const;

  const Plan& plan_;
  mutable std::once_flag found_;
  mutable std::vector<std::pair<RouterId, Label>> roots_;  ///< In order.
};

}  // namespace coppice
