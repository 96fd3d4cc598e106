#include "harness/random_tables.hpp"

#include "harness/networks.hpp"

namespace coppice {
namespace {

/// Label 16 + r leads to router r, as a rule.
class Drawer {
 public:
  Drawer(Random& random, const Routes& routes, bool backups)
      : random_(random),
        routes_(routes),
        topology_(routes.topology()),
        php_(random.below(4) > 0),
        backups_(backups) {}

  [[nodiscard]] bool php() const { return php_; }

  void add_branches(RouterId from, RouterId target, Branches& out) {
    if (from == target) {
      out.add(kDeliver);
      return;
    }
    const auto hops = routes_.hops_to(target);
    for (std::size_t copies = random_.below(60) == 0 ? 2 : 1; copies > 0; --copies) {
      std::vector<Way> ways;
      for (const LinkId link : topology_.ports(from)) {
        const bool nearer = (*hops)[topology_.head(link)] < (*hops)[from];
        if (nearer || random_.below(80) == 0) ways.push_back(way(link, target));
      }
      if (!ways.empty()) out.add_split(ways, draw_backups(from, target));
    }
  }

 private:
  static Label label(RouterId target) { return kFirstLabel + narrow(index(target)); }

  std::vector<Split> draw_backups(RouterId from, RouterId target) {
    std::vector<Split> backups;
    const auto ports = topology_.ports(from);
    while (backups_ && random_.below(backups.empty() ? 1 : 3) == 0 && random_.below(5) > 0) {
      Split& split = backups.emplace_back();
      for (std::size_t ways = random_.below(4) == 0 ? 2 : 1; ways > 0; --ways)
        split.push_back(way(ports[random_.below(ports.size())], target));
    }
    return backups;
  }

  Way way(LinkId link, RouterId target) {
    Way way{link};
    while (random_.below(12) == 0) {
      const auto via = static_cast<RouterId>(random_.below(topology_.router_count()));
      if (via != topology_.head(link)) way.push.push_back(label(via));
    }
    if (!php_ || topology_.head(link) != target || random_.below(40) == 0) way.push.push_back(label(target));
    return way;
  }

  Random& random_;
  const Routes& routes_;
  const Topology& topology_;
  bool php_;
  bool backups_;
};

}  // namespace

Plan random_label_plan(Random& random, bool backups) {
  Plan plan;
  plan.kind = Plan::Kind::kLabels;
  plan.routes = std::make_shared<const Routes>(
      random_network(random, 8, {.disconnected = false, .edge_routers = false}));
  const Topology& topology = plan.topology();
  Drawer drawer(random, *plan.routes, backups);
  plan.parameters.php = drawer.php();
  auto tables = std::make_shared<Tables>(topology);
  auto flows = std::make_shared<std::vector<Flow>>();
  for (const RouterId from : topology.routers()) {
    for (const RouterId target : topology.routers()) {
      drawer.add_branches(from, target, tables->labels.at(from).pending());
      tables->labels.at(from).close(true);
      if (from == target) continue;
      Flow& flow = flows->emplace_back();
      flow.group.name = std::to_string(flows->size());
      flow.group.source = from;
      flow.group.receivers = {target};
      flow.group.rate = static_cast<double>(1 + random.below(5));
      drawer.add_branches(from, target, flow.add_packet(HeaderKind::kNone).branches);
    }
  }
  plan.tables = tables;
  plan.flow_count = flows->size();
  plan.read_flow = [flows](std::size_t position, Flow& flow) { flow = (*flows)[position]; };
  return plan;
}

}  // namespace coppice
