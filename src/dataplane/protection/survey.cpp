#include "dataplane/protection/survey.hpp"

#include <fmt/core.h>

#include <memory>
#include <utility>

#include "dataplane/forwarder.hpp"
#include "support/limits.hpp"

namespace coppice {
namespace {

/// What a run of flows adds to the survey.
struct Sightings {
  struct Lookup {
    RouterId router;
    LinkId arrival;
    Label label;
  };
  std::vector<std::pair<std::uint32_t, std::uint32_t>> crossings;  ///< Link and flow.
  PerLink<double> load;
  std::vector<Lookup> lookups;
  std::vector<PlainLsp> lsps;
  Branches ingress;
};

bool is_plain(const Flow& flow, const Flight& flight) {
  if (flow.copies != 1 || flow.group.receivers.size() != 1 || flow.packets().size() != 1 ||
      flow.packets().front().kind != HeaderKind::kNone || flow.packets().front().branches.items().size() != 1)
    return false;
  double arrived = 0;
  for (const std::uint32_t at : flight.deliveries) {
    if (flight.copies[at].router != flow.group.receivers.front()) return false;
    arrived += flight.carried(at);
  }
  return flight.faults.empty() && std::abs(arrived - 1) <= kShareTolerance;
}

Sightings sight_flows(const Plan& plan, std::size_t first, std::size_t last) {
  const bool keeps_lsps =
      plan.kind == Plan::Kind::kLabels && plan.tables->labels.space() == LabelSpace::kPlatform;
  Sightings seen;
  seen.load = PerLink<double>(plan.topology().link_count());
  std::vector<std::size_t> last_across(plan.topology().network().links.size(), SIZE_MAX);
  Forwarder forwarder(plan);
  const FlowReader read = plan.read_flow;
  Flow flow;
  for (std::size_t position = first; position < last; ++position) {
    read(position, flow);
    const Flight& flight = forwarder.run(flow);
    for (std::size_t at = 0; at < flight.copies.size(); ++at) {
      const Copy& copy = flight.copies[at];
      if (copy.depth > 0 && (!copy.unicast || copy.link == kNoLink))
        seen.lookups.push_back({copy.router, copy.link, copy.top_label});
      if (copy.link == kNoLink) continue;
      seen.load[copy.link] += flight.share(at) * flow.group.rate;
      if (std::exchange(last_across[index(copy.link) / 2], position) != position)
        seen.crossings.emplace_back(index(copy.link) / 2, position);
    }
    if (!keeps_lsps) continue;
    PlainLsp& lsp = seen.lsps.emplace_back();
    if (!is_plain(flow, flight)) continue;
    const Branches& branches = flow.packets().front().branches;
    lsp = {flow.group.source, flow.group.receivers.front(), narrow(seen.ingress.items().size()),
           flow.group.rate};
    seen.ingress.add_copy(branches, branches.items().front());
  }
  return seen;
}

/// Which entries have been looked up.
class EntryMarks {
 public:
  explicit EntryMarks(const Plan& plan)
      : topology_(plan.topology()),
        tables_(plan.tables->labels),
        marks_(is_per_link() ? topology_.link_count() : topology_.router_count()) {}

  void mark(const Sightings::Lookup& lookup) {
    if (is_per_link() && lookup.arrival == kNoLink) return;
    const LabelTable& table = tables_.at(lookup.router, lookup.arrival);
    std::vector<bool>& marks = of(lookup.router, lookup.arrival);
    marks.resize(table.size() + 1);  // The last is for labels that have no entry.
    marks[table.position_of(lookup.label)] = true;
  }

  std::size_t count_idle() {
    std::size_t idle = 0;
    for (const RouterId router : topology_.routers()) {
      if (!topology_.forwards(router)) continue;
      tables_.each_table(topology_, router, [&](LinkId arrival, const LabelTable& table) {
        std::vector<bool>& marks = of(router, arrival);
        marks.resize(table.size() + 1);
        for (std::size_t i = 0; i < table.size(); ++i)
          idle += marks[i] || table.entry_at(i).unicast ? 0U : 1U;
      });
    }
    return idle;
  }

 private:
  [[nodiscard]] bool is_per_link() const { return tables_.space() == LabelSpace::kInterface; }
  std::vector<bool>& of(RouterId router, LinkId arrival) {
    return marks_[is_per_link() ? index(arrival) : index(router)];
  }

  const Topology& topology_;
  const LabelTables& tables_;
  std::vector<std::vector<bool>> marks_;
};

}  // namespace

Survey survey_flows(const Plan& plan, const Progress& progress) {
  Survey survey;
  survey.crossing.resize(plan.topology().network().links.size());
  survey.load = PerLink<double>(plan.topology().link_count());
  EntryMarks marks(plan);
  std::size_t crossings = 0;
  const auto add = [&](const Sightings& seen) {
    crossings += seen.crossings.size();
    if (crossings * sizeof(std::uint32_t) > limits::kTableBytes) {
      throw TooLarge(fmt::format("failing each link would forward over {} million flows again",
                                 limits::kTableBytes / sizeof(std::uint32_t) / 1'000'000),
                     "protect fewer flows at a time");
    }
    for (const auto& [link, flow] : seen.crossings) survey.crossing[link].push_back(flow);
    for (const LinkId link : plan.topology().links()) survey.load[link] += seen.load[link];
    for (const Sightings::Lookup& lookup : seen.lookups) marks.mark(lookup);
    for (PlainLsp lsp : seen.lsps) {
      if (lsp.source != kNoRouter) {
        survey.ingress.add_copy(seen.ingress, seen.ingress.items()[lsp.branch]);
        lsp.branch = narrow(survey.ingress.items().size() - 1);
      }
      survey.lsps.push_back(lsp);
    }
  };
  parallel_pieces(
      plan.flow_count,
      [&](std::size_t first, std::size_t last) {
        return [&add, seen = std::make_shared<Sightings>(sight_flows(plan, first, last))] { add(*seen); };
      },
      progress);
  survey.idle_entries = marks.count_idle();
  return survey;
}

}  // namespace coppice
