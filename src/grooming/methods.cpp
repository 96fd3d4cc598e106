#include "grooming/methods.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "grooming/s2s.hpp"

namespace coppice {
namespace {

/// First fit, longest tour first. The riders of a tour that gets no wavelength are left out.
Layout coloured(const GroomPlan& plan, const Layout& plain) {
  std::vector<std::uint32_t> order(plain.tours().size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater<>(),
                           [&](std::uint32_t tour) { return plain.tours()[tour].links.size(); });
  Layout layout(plan, true);
  std::vector<std::uint32_t> lit(order.size(), kNoTour);
  for (const std::uint32_t tour : order) {
    const Path& links = plain.tours()[tour].links;
    for (std::size_t word = 0; word < layout.words() && lit[tour] == kNoTour && !links.empty(); ++word) {
      std::uint64_t open = UINT64_MAX;
      for (const LinkId link : links) open &= layout.free_on(link)[word];
      if (open != 0)
        lit[tour] = layout.add_tour(links, 64 * word + static_cast<std::size_t>(std::countr_zero(open)));
    }
  }
  for (std::uint32_t id = 0; id < plain.demand_count(); ++id) {
    std::vector<Ride> rides = plain.rides(id);
    for (Ride& ride : rides) ride.tour = lit[ride.tour];
    if (std::ranges::count(rides, kNoTour, &Ride::tour) == 0) layout.route(id, rides);
  }
  layout.tidy();
  return layout;
}

GroomAnswer groom_s2s(const GroomPlan& plan, const Settings& settings, const GroomGoal& goal) {
  Layout layout(plan, false);
  Random unused(0);
  S2s(layout, unused).serve_all({settings.real("wf"), settings.real("wl")}, goal.search.progress);
  return {std::move(layout)};
}

/// Takes another plan's tours and rides, if they are better. They must be within the rules of `plan`.
void take_if_better(const GroomPlan& other, const GroomPlan& plan, Layout& held) {
  if (!GroomMerit(other).beats(GroomMerit(held))) return;
  held = Layout(plan, !plan.rules.conversion);
  for (const Tour& tour : other.tours) held.add_tour(tour.links, tour.wavelength.value_or(0));
  for (std::uint32_t id = 0; id < held.demand_count(); ++id) held.route(id, other.demands[id].rides);
  held.tidy();
}

}  // namespace

GroomMerit::GroomMerit(const GroomPlan& plan) {
  for (const GroomedDemand& each : plan.demands) {
    left_out += each.rides.empty() && plan.rules.holds(each.demand.rate) ? each.demand.rate : 0;
    hops += each.rides.size();
  }
}

GroomMerit::GroomMerit(const Layout& layout) : hops(layout.score().hops) {
  for (std::uint32_t id = 0; id < layout.demand_count(); ++id) {
    const double rate = layout.demand(id).rate;
    left_out += layout.rides(id).empty() && layout.rules().holds(rate) ? rate : 0;
  }
}

bool GroomMerit::beats(const GroomMerit& other) const {
  if (clearly_less(other.left_out, left_out)) return false;
  return clearly_less(left_out, other.left_out) || hops < other.hops;
}

GroomAnswer groom_best(const GroomPlan& plan, const Settings& /*settings*/, const GroomGoal& goal) {
  const auto within = [&](double from, double to) {
    GroomGoal part = goal;
    part.search.progress = part_of(goal.search.progress, from, to);
    return part;
  };
  // Of the bar: this search, and then the rivals below.
  const double own = plan.rules.lighttours && goal.lightpaths == nullptr ? 0.45 : 0.9;
  GroomAnswer answer = search_grooming(plan, within(0, own));
  if (answer.certificate.bound == static_cast<double>(answer.layout.score().hops)) return answer;
  const auto try_method = [&](const char* method, bool lighttours, GroomGoal part) {
    GroomPlan other = plan;
    other.rules.lighttours = lighttours;
    part.by_s2s = nullptr;
    if (plan_grooming(other, choose(method, groom_methods(), "method"), part).stopped_early)
      answer.certificate.stopped_early = true;
    take_if_better(other, plan, answer.layout);
  };
  // With conversion the search started from this plan. Without, colouring it afterwards can be the luckier
  // way.
  if (!plan.rules.conversion) {
    goal.by_s2s != nullptr ? take_if_better(*goal.by_s2s, plan, answer.layout)
                           : try_method("s2s", plan.rules.lighttours, within(own, own + 0.1));
  }
  // Every G plan is a G+ plan, but where wavelengths are scarce the search for G+ can spend them on long
  // tours.
  if (plan.rules.lighttours) {
    goal.lightpaths != nullptr ? take_if_better(*goal.lightpaths, plan, answer.layout)
                               : try_method("best", false, within(own + 0.1, 1));
  }
  if (answer.layout.score().unrouted == 0)
    answer.certificate.bound = std::ranges::count(plan.demands, "", &GroomedDemand::reason);
  return answer;
}

const std::vector<GroomMethod>& groom_methods() {
  static const std::vector<GroomMethod> all{
      {"s2s",
       "the thesis's Shortest-2-Shortest heuristic",
       {Parameter::real("wf", "the weight of a fibre that a tour newly takes", 1e-6, 1e9).by_default(1.0),
        Parameter::real("wl", "the weight of a ride on a tour that exists", 1e-6, 1e9).by_default(1000.0)},
       groom_s2s},
      {"best", "search for the most traffic carried, and then the fewest virtual hops", {}, groom_best},
      {"exact", "that plan, proved by the solver; for small networks", {}, groom_exactly}};
  return all;
}

Certificate plan_grooming(GroomPlan& plan, const Chosen<GroomMethod>& method, const GroomGoal& goal) {
  plan.method = Row::record({{"method", method.entry->name}});
  plan.method.merge(method.settings.to_row());
  mark_hopeless(plan);
  const GroomAnswer answer = method.entry->groom(plan, method.settings, goal);
  if (answer.layout.is_coloured() || plan.rules.conversion) {
    answer.layout.write(plan);
    return answer.certificate;
  }
  const Layout layout = coloured(plan, answer.layout);
  answer.layout.write(plan);
  for (std::uint32_t id = 0; id < layout.demand_count(); ++id) {
    if (layout.rides(id).size() != answer.layout.rides(id).size())
      plan.demands[id].reason = "no one wavelength is free along a tour that it would ride";
  }
  layout.write(plan);
  return answer.certificate;
}

}  // namespace coppice
