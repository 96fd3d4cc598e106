#include "dataplane/protection/trial.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "dataplane/ttl.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kMostReachBits = std::size_t{1} << 28;

std::vector<std::uint32_t> flows_across(const Survey& survey, const FailureCase& failure) {
  std::vector<std::uint32_t> flows;
  for (const LinkId link : failure.links) {
    if (index(link) % 2 != 0) continue;
    std::vector<std::uint32_t> more;
    std::ranges::set_union(flows, survey.crossing[index(link) / 2], std::back_inserter(more));
    flows = std::move(more);
  }
  return flows;
}

bool wants_example(const FailureTrial& trial, bool cut_off) {
  const auto is_alike = [&](const Unprotected& each) { return (each.loss == Loss::kCutOff) == cut_off; };
  return static_cast<std::size_t>(std::ranges::count_if(trial.unprotected, is_alike)) <
         FailureTrial::kExamples;
}

bool is_whole(double share) { return share >= 1 - kShareTolerance; }
bool has_loop(const Flight& flight) { return std::ranges::any_of(flight.faults, &Fault::is_loop); }

}  // namespace

TrialRunner::TrialRunner(const Plan& plan, const Survey& survey, bool short_cuts)
    : plan_(plan),
      topology_(plan.topology()),
      survey_(survey),
      short_cuts_(short_cuts && !survey.lsps.empty()),
      read_(plan.read_flow),
      intact_(plan),
      failed_(plan),
      usual_(plan, nullptr),
      detours_(plan, &down_),
      receptions_(topology_.router_count()) {
  failed_.fail(down_);
}

void TrialRunner::run(FailureTrial& trial, Problems& failures) {
  down_ = PerLink<bool>(topology_.link_count());
  for (const LinkId link : topology_.links()) down_[link] = !plan_.routes->is_open(link);
  for (const LinkId link : trial.failure.links) down_[link] = true;
  load_ = survey_.load;
  reached_.clear();
  usual_.reset();
  detours_.reset();
  for (const std::uint32_t position : flows_across(survey_, trial.failure)) {
    ++trial.flows;
    if (short_cuts_ && take_short_cut(survey_.lsps[position], trial)) continue;
    read_(position, flow_);
    forward(trial, failures);
  }
  usual_.spread(load_);
  detours_.spread(load_);
  // Taking loads off again leaves rounding errors.
  for (const LinkId link : topology_.links()) {
    if (down_[link] || load_[link] < kShareTolerance * survey_.load[link]) load_[link] = 0;
  }
}

bool TrialRunner::take_short_cut(const PlainLsp& lsp, FailureTrial& trial) {
  if (lsp.source == kNoRouter) return false;
  const Branch& branch = survey_.ingress.items()[lsp.branch];
  const Detour detour = detours_.follow(lsp.source, survey_.ingress, branch);
  if (!detour.is_simple || !usual_.follow(lsp.source, survey_.ingress, branch).is_simple) return false;
  if (lsp.source != trial.failure.router && lsp.target != trial.failure.router) {
    const bool kept = detour.end == lsp.target && is_whole(detour.share);
    const bool protectable = kept || has_path(lsp.source, lsp.target);
    if (!kept && wants_example(trial, !protectable)) return false;
    trial.exposure.add({.exposed = 1, .protectable = protectable ? 1U : 0U, .kept = kept ? 1U : 0U});
  }
  trial.exposure.depth = std::max<std::size_t>(trial.exposure.depth, detour.deepest);
  usual_.send(-lsp.rate, load_);
  detours_.send(lsp.rate, load_);
  return true;
}

void TrialRunner::expose(const Flight& usual) {
  meets_.assign(usual.copies.size(), kNoRouter);
  for (std::size_t at = 0; at < usual.copies.size(); ++at) {
    const Copy& copy = usual.copies[at];
    if (copy.link == kNoLink) continue;
    load_[copy.link] -= usual.share(at) * flow_.group.rate;
    RouterId meets = meets_[copy.parent];
    if (meets == kNoRouter && down_[copy.link]) meets = topology_.tail(copy.link);
    if (meets != kNoRouter) meets_[usual.leader(at)] = meets;
  }
  for (const std::uint32_t at : usual.deliveries) {
    if (meets_[at] != kNoRouter) receptions_[usual.copies[at].router].meets = meets_[at];
  }
}

void TrialRunner::receive(const Flight& flight, Exposure& exposure) {
  for (std::size_t at = 0; at < flight.copies.size(); ++at) {
    const Copy& copy = flight.copies[at];
    if (copy.link == kNoLink || copy.drop == Copy::Drop::kLost) continue;
    load_[copy.link] += flight.share(at) * flow_.group.rate;
    exposure.depth = std::max<std::size_t>(exposure.depth, copy.depth);
  }
  for (const std::uint32_t at : flight.deliveries)
    receptions_[flight.copies[at].router].share += flight.carried(at);
}

void TrialRunner::forward(FailureTrial& trial, Problems& failures) {
  const Group& group = flow_.group;
  Exposure& exposure = trial.exposure;
  for (const RouterId receiver : group.receivers) receptions_[receiver] = {};
  const Flight& usual = intact_.run(flow_);
  const Flight& flight = failed_.run(flow_);
  expose(usual);
  const bool loops = has_loop(flight);
  exposure.loops += loops ? 1U : 0U;
  if (!loops) receive(flight, exposure);
  if (usual.faults.empty() && !flight.faults.empty()) {
    const Fault& fault = flight.faults.front();
    failures.add(fmt::format("when {} fails, flow {}: router {} {}", quote(trial.failure.name),
                             quote(group.name), quote(topology_.name(flight.copies[fault.copy].router)),
                             fault.problem));
  }
  if (group.source == trial.failure.router) return;

  const auto expiry = find_expiry(*plan_.tables, flow_, flight);
  for (const RouterId receiver : group.receivers) {
    const auto [meets, share] = receptions_[receiver];
    if (receiver == trial.failure.router) continue;
    exposure.duplicates += share > static_cast<double>(flow_.copies) + kShareTolerance ? 1U : 0U;
    if (meets == kNoRouter) continue;
    const bool too_far = expiry && std::ranges::count(expiry->receivers, receiver) > 0;
    const bool kept = is_whole(share) && !too_far;
    const bool protectable = kept || has_path(group.source, receiver);
    exposure.add({.exposed = 1, .protectable = protectable ? 1U : 0U, .kept = kept ? 1U : 0U});
    if (kept || !wants_example(trial, !protectable)) continue;
    const Loss loss = too_far && !loops ? Loss::kTooFar : explain(flight, meets);
    trial.unprotected.push_back({group.name, receiver, meets, protectable ? loss : Loss::kCutOff});
  }
}

Loss TrialRunner::explain(const Flight& flight, RouterId meets) const {
  if (!flight.faults.empty()) return has_loop(flight) ? Loss::kLoop : Loss::kFault;
  const auto is_lost_there = [&](const Copy& copy) {
    return copy.drop == Copy::Drop::kLost && topology_.tail(copy.link) == meets;
  };
  return std::ranges::any_of(flight.copies, is_lost_there) ? Loss::kNoRepair : Loss::kRepairLost;
}

bool TrialRunner::has_path(RouterId source, RouterId target) {
  if (reached_.size() * topology_.router_count() > kMostReachBits) reached_.clear();
  const auto [place, is_new] = reached_.try_emplace(source, topology_.router_count());
  PerRouter<bool>& reached = place->second;
  if (!is_new) return reached[target];
  reached[source] = true;
  for (std::vector<RouterId> waiting{source}; !waiting.empty();) {
    const RouterId router = waiting.back();
    waiting.pop_back();
    for (const LinkId link : topology_.ports(router)) {
      const RouterId next = topology_.head(link);
      if (down_[link] || reached[next]) continue;
      reached[next] = true;
      if (topology_.forwards(next)) waiting.push_back(next);
    }
  }
  return reached[target];
}

}  // namespace coppice
