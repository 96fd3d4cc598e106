// Whether an LSP's packet went where the plan says.
#pragma once
#include <string>

#include "headers/flight.hpp"
#include "plan/plan.hpp"

namespace coppice {

/// Reusable, by one thread.
class RouteCheck {
 public:
  explicit RouteCheck(const Plan& plan);

  /// Empty if the packet keeps to the flow's routes, where it has any, and each egress delivers all of it
  /// once.
  std::string problem(const Flow& flow, const Flight& flight);

 private:
  /// A router's part in the current LSP.
  struct Stop {
    std::size_t lsp = 0;
    RouterId previous = kNoRouter;
    bool egress = false;
    double arrived = 0;
    double delivered = 0;
  };

  [[nodiscard]] std::string name(RouterId router) const;
  std::string mark_routes(const Flow& flow);
  std::string check_copies(const Flow& flow, const Flight& flight);
  [[nodiscard]] std::string explain_miss(const Flow& flow, const Flight& flight, RouterId egress) const;

  const Topology& topology_;
  bool php_;
  PerRouter<Stop> stops_;
  std::size_t lsp_ = 0;
};

}  // namespace coppice
