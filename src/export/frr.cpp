// A plan's network as FRRouting routers that run IS-IS with segment routing, and a containerlab file that
// wires them. The routers work out their own paths, so none of the plan's tables is exported.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "export/targets.hpp"
#include "formats/meaning/units.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// The next one up means that a link is not to be used.
constexpr double kLargestIsisMetric = 16'777'214;
constexpr std::size_t kFirstGlobalLabel = 16'000;
constexpr std::size_t kUsualGlobalBlock = 8'000;
constexpr std::size_t kLargestGlobalBlock = 65'535;
constexpr double kBytesPerMegabit = 125'000;
/// IS-IS holds bytes a second in single precision, and FRRouting refuses less than its `bandwidth 1`.
constexpr double kLeastMegabits = 1;
constexpr double kMostMegabits = 1e30;

void require_isis(const Topology& topology) {
  require_link_addresses(topology);
  if (topology.router_count() > kLargestGlobalBlock)
    throw InputError("FRRouting has node SIDs for only " + counted(kLargestGlobalBlock, "router"));
  for (const LinkId link : topology.links()) {
    const auto refuse = [&](const std::string& reason, std::string hint) {
      throw InputError(fmt::format("IS-IS cannot express the link from {} to {}: {}",
                                   quote(topology.name(topology.tail(link))),
                                   quote(topology.name(topology.head(link))), reason),
                       std::move(hint));
    };
    if (!topology.exists(reverse(link))) refuse("it is one-way", "give it both directions, or remove it");
    if (const double metric = topology.metric(link);
        metric < 1 || metric > kLargestIsisMetric || metric != std::floor(metric))
      refuse(fmt::format("its metric of {} is not a whole number from 1 to 16,777,214", metric),
             "round the metrics, or plan with --metric hops");
  }
}

class FrrLab {
 public:
  FrrLab(const Plan& plan, const Warn& warn)
      : parameters_(plan.parameters),
        topology_(plan.topology()),
        warn_(warn),
        interfaces_(topology_.router_count()),
        numbers_(topology_.link_count()) {
    for (const LinkId link : IdRange<LinkId>{topology_.link_count()}) {
      interfaces_[topology_.tail(link)].push_back(link);
      numbers_[link] = interfaces_[topology_.tail(link)].size();
    }
  }

  Folder write() {
    Folder folder{{"routers.csv", routers_csv(topology_)}, {"lab.clab.yml", containerlab_file()}};
    for (const RouterId router : topology_.routers()) {
      folder[alias(router) + "/daemons"] = "zebra=yes\nisisd=yes\nvtysh_enable=yes\n";
      folder[alias(router) + "/frr.conf"] = configuration(router);
    }
    warn_of_losses();
    return folder;
  }

 private:
  [[nodiscard]] std::string containerlab_file() const {
    std::string text = "name: coppice\ntopology:\n  nodes:\n";
    for (const RouterId router : topology_.routers()) {
      text += fmt::format(
          "    {0}:\n      kind: linux\n      image: frrouting/frr:v8.4.1\n      binds:\n"
          "        - {0}/daemons:/etc/frr/daemons\n        - {0}/frr.conf:/etc/frr/frr.conf\n",
          alias(router));
    }
    text += topology_.link_count() == 0 ? "  links: []\n" : "  links:\n";
    const auto end = [&](LinkId link) {
      return fmt::format("\"{}:eth{}\"", alias(topology_.tail(link)), numbers_[link]);
    };
    for (std::size_t i = 0; i < topology_.link_count(); i += 2)
      text += fmt::format("    - endpoints: [{}, {}]\n", end(link_id(i)), end(link_id(i + 1)));
    return text;
  }

  std::string bandwidth(LinkId link) {
    const std::optional<double> for_all = parameters_.capacities.for_all;
    const std::optional<double> capacity = for_all ? for_all : topology_.properties(link).capacity;
    if (!capacity) return "";
    if (*capacity < kLeastMegabits || *capacity > kMostMegabits) {
      ++bandwidths_left_out_;
      return "";
    }
    has_bandwidths_ = true;
    // FRRouting takes only a max-bw that is above the interface's `bandwidth`, which is otherwise the
    // default.
    const auto bytes = static_cast<float>(std::round(*capacity * kBytesPerMegabit));
    return fmt::format(
        " bandwidth 1\n link-params\n  enable\n{} exit-link-params\n",
        bytes > kBytesPerMegabit ? fmt::format("  max-bw {:.0f}\n", *capacity * kBytesPerMegabit) : "");
  }

  std::string interface(LinkId link) {
    std::string text = fmt::format(
        "interface eth{}\n ip address {}/30\n ip router isis 1\n isis network point-to-point\n"
        " isis metric {:.0f}\n isis hello-interval 1\n isis hello-multiplier 10\n",
        numbers_[link], tail_address(link), topology_.metric(link));
    if (parameters_.protect == Protection::kLink) text += " isis fast-reroute ti-lfa\n";
    if (parameters_.protect == Protection::kNode)
      text += " isis fast-reroute ti-lfa node-protection link-fallback\n";
    return text + bandwidth(link) + "exit\n";
  }

  /// IS-IS has no other way to keep paths out of an edge router that has two neighbours.
  [[nodiscard]] bool sets_overload_bit(RouterId router) const {
    const auto ports = topology_.ports(router);
    return topology_.is_overloaded(router) || (!topology_.forwards(router) && !ports.empty() &&
                                               topology_.head(ports.front()) != topology_.head(ports.back()));
  }

  /// `router isis` comes last, or some links lose their bandwidths.
  std::string configuration(RouterId router) {
    const std::string address = dotted(router_address(router));
    std::string text = fmt::format(
        "frr defaults traditional\nhostname {}\n!\n"
        "interface lo\n ip address {}/32\n ip router isis 1\n isis passive\nexit\n",
        alias(router), address);
    for (const LinkId link : interfaces_[router]) text += interface(link);
    const std::size_t system = index(router) + 1;
    text += fmt::format(
        "router isis 1\n lsp-gen-interval 1\n spf-interval 1\n is-type level-2-only\n"
        " net 49.0001.0000.{:04}.{:04}.00\n metric-style wide\n",
        system / 10'000, system % 10'000);
    if (sets_overload_bit(router)) text += " set-overload-bit\n";
    return text + fmt::format(
                      " mpls-te on\n mpls-te router-address {0}\n segment-routing on\n"
                      " segment-routing global-block {1} {2}\n segment-routing node-msd 8\n"
                      " segment-routing prefix {0}/32 index {3}\nexit\n",
                      address, kFirstGlobalLabel,
                      kFirstGlobalLabel + std::max(kUsualGlobalBlock, topology_.router_count()) - 1,
                      index(router));
  }

  void warn_of_losses() const {
    warn_(
        "only the unicast network is exported: FRRouting has no mLDP, RSVP-TE or BIER, and works out its own "
        "paths");
    if (!parameters_.risks.empty()) warn_("the risks are left out: FRRouting's TI-LFA does not avoid them");
    if (has_bandwidths_ && (parameters_.capacities.for_all || topology_.network().capacity_unit != kRateUnit))
      warn_("the capacities are taken to be in Mbit/s");
    if (bandwidths_left_out_ > 0)
      warn_(fmt::format(
          "{} no bandwidth: FRRouting takes from {} to {} Mbit/s",
          counted(bandwidths_left_out_, "interface") + (bandwidths_left_out_ == 1 ? " gets" : " get"),
          kLeastMegabits, kMostMegabits));
  }

  const PlanParameters& parameters_;
  const Topology& topology_;
  const Warn& warn_;
  PerRouter<std::vector<LinkId>> interfaces_;  ///< In the order of the network's links.
  PerLink<std::size_t> numbers_;               ///< Of the interface at the link's tail, from 1.
  bool has_bandwidths_ = false;
  std::size_t bandwidths_left_out_ = 0;
};

}  // namespace

Folder export_frr(const Plan& plan, const Warn& warn) {
  require_isis(plan.topology());
  return FrrLab(plan, warn).write();
}

}  // namespace coppice
