#include "dataplane/lsps/route_check.hpp"

#include <fmt/core.h>

#include "support/text.hpp"

namespace coppice {

RouteCheck::RouteCheck(const Plan& plan)
    : topology_(plan.topology()),
      php_(plan.parameters.php.value_or(false)),
      stops_(topology_.router_count()) {}

std::string RouteCheck::name(RouterId router) const { return quote(topology_.name(router)); }

std::string RouteCheck::mark_routes(const Flow& flow) {
  stops_[flow.group.source] = {.lsp = ++lsp_, .arrived = 1};
  for (const std::vector<RouterId>& route : flow.routes) {
    if (route.size() < 2 || route.front() != flow.group.source)
      return "a route must start at the source and have a link";
    for (std::size_t i = 1; i < route.size(); ++i) {
      Stop& stop = stops_[route[i]];
      if (stop.lsp != lsp_) stop = {lsp_, route[i - 1]};
      if (stop.previous != route[i - 1]) return "its routes reach router " + name(route[i]) + " twice";
    }
    stops_[route.back()].egress = true;
  }
  for (const RouterId receiver : flow.group.receivers) {
    if (flow.routes.empty()) stops_[receiver] = {.lsp = lsp_, .egress = true};
    if (stops_[receiver].lsp != lsp_ || !stops_[receiver].egress)
      return "no route ends at receiver " + name(receiver);
  }
  return {};
}

std::string RouteCheck::check_copies(const Flow& flow, const Flight& flight) {
  for (std::size_t at = 0; at < flight.copies.size(); ++at) {
    const Copy& copy = flight.copies[at];
    if (copy.link == kNoLink) continue;
    const RouterId from = topology_.tail(copy.link);
    if (!flow.routes.empty()) {
      Stop& stop = stops_[copy.router];
      if (stop.lsp != lsp_ || stop.previous != from)
        return fmt::format("router {} sends it off its route, to {}", name(from), name(copy.router));
      stop.arrived += flight.share(at);
      if (stop.arrived > static_cast<double>(flow.copies) + kShareTolerance)
        return fmt::format("router {} sends it to {} twice", name(from), name(copy.router));
    }
    if (copy.kind != HeaderKind::kNone) return "it carries a header other than labels";
    if (copy.depth == 0 && !php_)
      return fmt::format("router {} sends it to {} with no label, but php is off", name(from),
                         name(copy.router));
  }
  return {};
}

std::string RouteCheck::explain_miss(const Flow& flow, const Flight& flight, RouterId egress) const {
  if (const double share = stops_[egress].delivered; share > 0)
    return fmt::format("egress {} gets only {:.6g} of its packets", name(egress),
                       share / static_cast<double>(flow.copies));
  RouterId last = egress;
  if (flow.routes.empty()) {
    last = flight.copies.empty() ? flow.group.source : flight.copies[flight.copies.size() - 1].router;
  } else {
    while (stops_[last].arrived == 0) last = stops_[last].previous;
  }
  return fmt::format("egress {} is missed; the packet gets as far as router {}", name(egress), name(last));
}

std::string RouteCheck::problem(const Flow& flow, const Flight& flight) {
  if (std::string found = mark_routes(flow); !found.empty()) return found;
  if (std::string found = check_copies(flow, flight); !found.empty()) return found;
  const auto due = static_cast<double>(flow.copies);
  for (const std::uint32_t at : flight.deliveries) {
    const RouterId router = flight.copies[at].router;
    Stop& stop = stops_[router];
    if (stop.lsp != lsp_ || !stop.egress)
      return "router " + name(router) + " delivers it, but is not its egress";
    stop.delivered += flight.carried(at);
    if (stop.delivered > due + kShareTolerance) return "router " + name(router) + " delivers it twice";
  }
  const auto is_missed = [&](RouterId egress) { return stops_[egress].delivered < due - kShareTolerance; };
  for (const std::vector<RouterId>& route : flow.routes) {
    if (is_missed(route.back())) return explain_miss(flow, flight, route.back());
  }
  for (const RouterId receiver : flow.group.receivers) {
    if (is_missed(receiver)) return explain_miss(flow, flight, receiver);
  }
  return {};
}

}  // namespace coppice
