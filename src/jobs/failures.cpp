#include "jobs/failures.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "demand/rates.hpp"
#include "formats/networks/router_names.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

void add_loads(FailureCost& cost, const Topology& topology, const PerLink<double>& capacities,
               const Repair& repair, const PerLink<double>& background) {
  cost.peak_link_load = std::ranges::max(repair.link_load);
  if (const auto used = measure_utilisation(topology, capacities, repair.link_load, background)) {
    cost.fullest = used->max > 0 ? used->fullest : kNoLink;
    cost.max_utilisation = used->max;
    cost.overloaded_links = used->overloaded_links;
    return;
  }
  for (const LinkId link : topology.links()) {
    if (cost.fullest == kNoLink && cost.peak_link_load > 0 &&
        !clearly_less(repair.link_load[link], cost.peak_link_load))
      cost.fullest = link;
  }
}

/// The earlier failure wins a tie.
void keep_worse(LinkAfter& worst, const LinkAfter& next) {
  if (clearly_less(worst.total(), next.total())) worst = next;
}

}  // namespace

void add_fields(FieldTable& table, FailureRequest& failures) {
  table.add(
      failures.ends,
      Parameter::text("fail", "A B",
                      "what it costs when all links between two routers fail; repeat it for several at once")
          .repeatable(2));
  table.add(failures.each,
            Parameter::flag("each-failure", "the same for every link in turn; the table shows the worst"));
  table.exclusive({"fail", "each-failure"});
}

FailureCase named_failure(const std::vector<std::string>& ends, const Topology& topology) {
  if (ends.size() % 2 != 0) throw InputError("--fail needs two routers");
  const RouterNames names(topology.network());
  FailureCase all;
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    const RouterId a = names.require(ends[i], {});
    const RouterId b = names.require(ends[i + 1], {});
    if (topology.link_between(a, b) == kNoLink && topology.link_between(b, a) == kNoLink) {
      std::vector<std::string> neighbours;
      for (const LinkId link : topology.ports(a)) neighbours.push_back(topology.name(topology.head(link)));
      throw InputError(fmt::format("--fail: there is no link between {} and {}", quote(topology.name(a)),
                                   quote(topology.name(b))),
                       suggest(topology.name(b), neighbours));
    }
    for (const auto& links : {topology.links_between(a, b), topology.links_between(b, a)})
      all.links.insert(all.links.end(), links.begin(), links.end());
    all.name += (i > 0 ? ", " : "") + topology.name(a) + " - " + topology.name(b);
  }
  return all;
}

Failures::Failures(const FailureRequest& request, const Wanted& wanted, const Topology& topology)
    : each_(request.each), several_at_once_(request.ends.size() > 2) {
  if (request.ends.empty() && !each_) return;
  if (wanted.by && wanted.by != Detail::kLink)
    throw InputError("of --by, only link can show what failures cost",
                     "leave it out; --format json has every failure");
  const auto name = [&](RouterId a, RouterId b) { return topology.name(a) + " - " + topology.name(b); };
  for (std::size_t i = 0; each_ && i < topology.network().links.size(); ++i)
    cases_.push_back({name_link(topology, i),
                      name(topology.tail(link_id(2 * i)), topology.head(link_id(2 * i))),
                      {link_id(2 * i)}});
  if (each_) return;

  FailureCase named = named_failure(request.ends, topology);
  cases_.push_back({named.name, named.name, std::move(named.links)});
}

FailureCosts Failures::measure(const Plan& plan, const std::function<Repair(const PerLink<bool>&)>& repair,
                               const Progress& progress) const {
  const Topology& topology = plan.topology();
  FailureCosts costs{each_, std::vector<FailureCost>(cases_.size()),
                     PerLink<LinkAfter>(topology.link_count()), several_at_once_};
  const PerLink<double> capacities = link_capacities(plan);
  const auto& demands = plan.parameters.background;
  const std::size_t never_reached = demands ? spread_background(*plan.routes, *demands).unreachable : 0;
  const auto measure_piece = [&](std::size_t first, std::size_t last) {
    const auto worst = std::make_shared<PerLink<LinkAfter>>(topology.link_count());
    for (std::size_t i = first; i < last; ++i) {
      PerLink<bool> down(topology.link_count());
      for (const LinkId link : cases_[i].links) down[link] = down[reverse(link)] = true;
      const Repair repaired = repair(down);
      costs.cases[i] = {cases_[i].name, cases_[i].ends,
                        repaired.cut_off ? *repaired.cut_off : count_cut_off(plan, down), repaired.rewrites,
                        repaired.unreachable};
      const BackgroundLoad background =
          demands ? spread_background(Routes(topology.network(), down), *demands) : BackgroundLoad();
      if (demands) costs.cases[i].background_cut_off = background.unreachable - never_reached;
      add_loads(costs.cases[i], topology, capacities, repaired, background.load);
      for (const LinkId link : topology.links())
        keep_worse((*worst)[link], {repaired.link_load[link], demands ? background.load[link] : 0, i});
    }
    return std::function<void()>([worst, &costs, &topology] {
      for (const LinkId link : topology.links()) keep_worse(costs.links[link], (*worst)[link]);
    });
  };
  parallel_pieces(cases_.size(), measure_piece, progress);
  return costs;
}

}  // namespace coppice
