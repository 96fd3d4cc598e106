#include "repair/backups.hpp"

#include "repair/bier_backups.hpp"
#include "repair/unicast_repairs.hpp"

namespace coppice {
namespace {

/// No packet goes further, so labels are followed no further.
constexpr std::size_t kMostHopsFollowed = 255;

/// A packet on its working path, as a router gets it.
struct Arrival {
  RouterId router;
  /// Top first. Below these lie any that the repairing router does not know of. With none, the packet is
  /// delivered, or goes on by those.
  std::vector<Label> labels;
};

class BackupPlanner {
 public:
  BackupPlanner(const Plan& plan, UnicastRepairs& repairs)
      : topology_(plan.topology()), tables_(plan.tables->labels), repairs_(repairs) {}

  /// The same entries of a router, with backups.
  LabelTable protect(RouterId router, const LabelTable& table) {
    router_ = router;
    LabelTable made;
    for (std::size_t position = 0; position < table.size(); ++position) {
      const Entry entry = table.entry_at(position);
      for (const Branch& branch : entry.branches) {
        const Split ways = entry.store->ways(branch);
        find_backups(ways);
        made.pending().add_split(ways, backups_);
      }
      made.close_as(table.label_at(position), entry.unicast);
    }
    return made;
  }

 private:
  [[nodiscard]] Arrival merge_point(LinkId link, std::vector<Label> labels) const {
    const RouterId next = topology_.head(link);
    const RouterId target = labels.empty() ? kNoRouter : repairs_.entries().node_sid_target(next, labels[0]);
    if (target == kNoRouter) return {next, std::move(labels)};
    labels.erase(labels.begin());
    return {target, std::move(labels)};
  }

  /// Where the router's entry sends the packet. A branch's equal ways all lead to one place.
  [[nodiscard]] std::vector<Arrival> onward(const Arrival& arrival) const {
    std::vector<Arrival> all;
    const auto entry =
        arrival.labels.empty() ? std::nullopt : tables_.at(arrival.router).find(arrival.labels[0]);
    if (!entry) return all;
    for (const Branch& branch : entry->branches) {
      std::vector<Label> labels(entry->push(branch).begin(), entry->push(branch).end());
      labels.insert(labels.end(), arrival.labels.begin() + 1, arrival.labels.end());
      all.push_back(branch.link == kDeliver ? Arrival{arrival.router, {}}
                                            : merge_point(branch.link, std::move(labels)));
    }
    return all;
  }

  /// Adds a backup to the arrival, or else to the first ones beyond it that this level reaches. What those do
  /// not serve goes in `left`. If nothing is reached, it changes nothing and returns false.
  bool serve(const Arrival& arrival, std::size_t level, std::size_t hops, std::vector<Arrival>& left) {
    if (arrival.router != router_ && repairs_.reaches(arrival.router, level)) {
      Way way = repairs_.way_to(arrival.router, level);
      way.push.insert(way.push.end(), arrival.labels.begin(), arrival.labels.end());
      backups_.emplace_back().push_back(std::move(way));
      return true;
    }
    if (hops == kMostHopsFollowed || steps_left_ == 0) return false;
    --steps_left_;
    const std::size_t left_before = left.size();
    bool any = false;
    for (Arrival& next : onward(arrival)) {
      if (serve(next, level, hops + 1, left)) {
        any = true;
      } else {
        left.push_back(std::move(next));
      }
    }
    if (!any) left.resize(left_before);
    return any;
  }

  void find_backups(const Split& ways) {
    backups_.clear();
    if (ways.front().link == kDeliver) return;
    ports_.clear();
    for (const Way& way : ways) ports_.push_back(way.link);
    const std::size_t levels = repairs_.lose(ports_);
    waiting_.assign(1, merge_point(ways.front().link, ways.front().push));
    for (std::size_t level = 0; level < levels && !waiting_.empty(); ++level) {
      steps_left_ = kMostHopsFollowed + 4 * topology_.router_count();
      left_.clear();
      for (Arrival& arrival : waiting_) {
        if (!serve(arrival, level, 0, left_)) left_.push_back(std::move(arrival));
      }
      std::swap(waiting_, left_);
    }
  }

  const Topology& topology_;
  const LabelTables& tables_;
  UnicastRepairs& repairs_;
  RouterId router_ = kNoRouter;
  std::vector<LinkId> ports_;
  std::vector<Arrival> waiting_;
  std::vector<Arrival> left_;
  std::size_t steps_left_ = 0;  ///< Enough for any tree. Tables that flood would take for ever.
  std::vector<Split> backups_;
};

/// The branches of each packet with no header, as an entry of its source's.
struct SourceEntries {
  PerRouter<LabelTable> tables;
  std::vector<std::uint32_t> first_of_flow{};
};

SourceEntries gather_source_entries(const Plan& plan) {
  SourceEntries sources{PerRouter<LabelTable>(plan.topology().router_count())};
  plan.each_flow([&](std::size_t, const Flow& flow) {
    LabelTable& table = sources.tables[flow.group.source];
    sources.first_of_flow.push_back(narrow(table.size()));
    for (const Packet& packet : flow.packets()) {
      if (packet.kind != HeaderKind::kNone) continue;
      for (const Branch& branch : packet.branches.items()) table.pending().add_copy(packet.branches, branch);
      table.close();
    }
  });
  return sources;
}

}  // namespace

Plan add_backups(Plan plan) {
  if (!plan.parameters.protect) return plan;
  const Topology& topology = plan.topology();
  const auto sources = std::make_shared<SourceEntries>(gather_source_entries(plan));
  const auto tables = std::make_shared<Tables>(*plan.tables);
  UnicastRepairs repairs(plan);
  BackupPlanner planner(plan, repairs);
  for (const RouterId router : topology.routers()) {
    tables->labels.at(router) = planner.protect(router, plan.tables->labels.at(router));
    sources->tables[router] = planner.protect(router, sources->tables[router]);
    add_bier_backups(topology, router, repairs, *tables);
  }
  // Routers hold every SID for unicast, used or not, so LDP gains all the adjacency SIDs.
  if (plan.kind == Plan::Kind::kLabels && repairs.entries().has_sids()) {
    for (const LinkId link : topology.links()) {
      if (topology.forwards(topology.tail(link)) && plan.routes->is_open(link))
        repairs.entries().adjacency_sid(link, false);
    }
  }
  std::move(repairs.entries()).add_to(tables->labels);

  // The old reader may refer to the old tables.
  plan.read_flow = [read = std::move(plan.read_flow), old = plan.tables, sources](std::size_t position,
                                                                                  Flow& flow) {
    read(position, flow);
    std::size_t entry = sources->first_of_flow[position];
    for (Packet& packet : flow.packets()) {
      if (packet.kind != HeaderKind::kNone) continue;
      packet.branches.clear();
      sources->tables[flow.group.source].entry_at(entry++).copy_to(packet.branches);
    }
  };
  plan.tables = tables;
  return plan;
}

}  // namespace coppice
