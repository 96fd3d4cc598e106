// A bridge and OpenFlow 1.3 rules for each router. Port 1 is the router's own host, and links follow.
//
// Equal branches are a select group. A bucket holds a set of actions, which cannot push twice, so each only
// names a rule of table 2. A switch sees no IP header under a label, so the ingress leaves a hash of it in
// the source MAC address, to serve as an entropy label (RFC 6790) would.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>
#include <vector>

#include "export/targets.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

/// Open vSwitch drops a packet that gets a fourth.
constexpr std::size_t kMostLabels = 3;
constexpr std::uint32_t kHostPort = 1;
constexpr std::uint32_t kLastPort = 65'279;
/// A rule must fit 65,535 bytes, both as a message and as Open vSwitch holds it. This leaves room for its
/// match.
constexpr std::size_t kMostActionBytes = 65'280;
// The larger of those two sizes, as measured on Open vSwitch 3.1.
constexpr std::size_t kBranchBytes = 24;  ///< A clone and an output.
constexpr std::size_t kSetLabelBytes = 32;
constexpr std::size_t kShortActionBytes = 8;  ///< A push, a pop or a new TTL.
/// OpenFlow silently skips the port that a packet came by, unless it has forgotten which that was.
constexpr std::string_view kForgetPort = "set_field:0->in_port";
constexpr std::string_view kWriteEntropy = "multipath(symmetric_l3l4+udp,0,modulo_n,65536,0,eth_src[0..15])";
/// A group must fit one message too.
constexpr std::size_t kMostBuckets = 1024;

enum class Top : std::uint8_t { kNoLabel, kBottomLabel, kInnerLabel };

/// What a rule does for one branch.
struct Clone {
  std::string text;
  std::size_t bytes = kBranchBytes;
  bool selects = false;  ///< It goes to a group, and `bytes` allows for the largest bucket.

  void add(std::string_view action, std::size_t size) {
    text.append(action) += ',';
    bytes += size;
  }
};

class OvsExport {
 public:
  explicit OvsExport(const Plan& plan)
      : plan_(plan), topology_(plan.topology()), ports_(topology_.link_count()), folder_(index_files(plan)) {
    PerRouter<std::uint32_t> last(topology_.router_count(), kHostPort);
    std::string& links = folder_["links.csv"] = "bridge,port,peer,peer_port\n";
    for (const LinkId link : IdRange<LinkId>{topology_.link_count()})
      ports_[link] = ++last[topology_.tail(link)];
    for (const RouterId router : topology_.routers()) {
      if (last[router] <= kLastPort) continue;
      throw InputError(fmt::format("router {} needs {} ports, and an Open vSwitch bridge has {}",
                                   quote(topology_.name(router)), with_commas(last[router]),
                                   with_commas(kLastPort)));
    }
    for (const LinkId link : IdRange<LinkId>{topology_.link_count()})
      links += fmt::format("{},{},{},{}\n", alias(topology_.tail(link)), ports_[link],
                           alias(topology_.head(link)), ports_[reverse(link)]);
  }

  Folder run() && {
    const bool tables_split = plan_.tables->labels.splits();
    plan_.each_flow([&](std::size_t position, const Flow& flow) {
      std::vector<Clone> clones;
      for (const Packet& packet : flow.packets())
        add_clones(flow.group.source, ingress_entry(plan_, flow, packet), Top::kNoLabel, clones);
      std::string start = fmt::format("priority=30,in_port={},ip,nw_dst={},actions={}", kHostPort,
                                      dotted(flow_address(plan_, position)), kForgetPort);
      if (tables_split || std::ranges::any_of(clones, &Clone::selects))
        start.append(",").append(kWriteEntropy);
      if (!add_rule(flow.group.source, start, "ip", clones))
        refuse(flow.group.source, "flow " + quote(flow.group.name), clones);
    });
    for (const RouterId router : topology_.routers()) add_router(router);
    folder_["load.sh"] = script();
    return std::move(folder_);
  }

 private:
  std::string& rules(RouterId router) { return folder_[alias(router) + ".flows"]; }

  [[nodiscard]] Clone clone_of(const Entry& entry, const Branch& way, Top top) const {
    const auto push = entry.push(way);
    Clone clone{"clone("};
    if (push.empty()) clone.bytes += kShortActionBytes;  // With no label to set, the message is the larger.
    if (push.empty() && top != Top::kNoLabel)
      clone.add(top == Top::kBottomLabel ? "pop_mpls:0x0800" : "pop_mpls:0x8847", kShortActionBytes);
    bool first = true;
    for (const Label label : std::views::reverse(push)) {
      if (!first || top == Top::kNoLabel) clone.add("push_mpls:0x8847", kShortActionBytes);
      clone.add(fmt::format("set_field:{}->mpls_label", label), kSetLabelBytes);
      // A push copies the TTL below it, and a host's is seldom as large as the plan was judged with.
      if (std::exchange(first, false) && top == Top::kNoLabel)
        clone.add(fmt::format("set_mpls_ttl:{}", kLargestTtl), kShortActionBytes);
    }
    clone.text += fmt::format("output:{})", way.link == kDeliver ? kHostPort : ports_[way.link]);
    return clone;
  }

  /// The number under which `router` holds `text`, and whether it is new. No two routers share a number.
  std::pair<std::size_t, bool> number_of(RouterId router, const std::string& text) {
    const auto [place, is_new] = numbers_.try_emplace({router, text}, numbers_.size() + 1);
    return {place->second, is_new};
  }

  Clone select_group(RouterId router, const Entry& entry, const Branch& branch, Top top) {
    if (const std::size_t ways = 1 + entry.equal(branch).size(); ways > kMostBuckets)
      throw InputError(fmt::format(
          "Open vSwitch cannot express an 'equal' at router {}: it makes {} buckets, and the most is {}",
          quote(topology_.name(router)), with_commas(narrow(ways)), with_commas(kMostBuckets)));
    const std::string_view protocol = top == Top::kNoLabel ? "ip" : "mpls";
    std::string buckets;
    std::size_t bytes = 0;
    entry.store->each_way(branch, [&](const Branch& way) {
      const Clone clone = clone_of(entry, way, top);
      const auto [rule, is_new] = number_of(router, fmt::format("{},{}", protocol, clone.text));
      if (is_new) rules(router) += fmt::format("table=2,{},reg1={},actions={}\n", protocol, rule, clone.text);
      buckets += fmt::format(",bucket=set_field:{}->reg1,resubmit(,2)", rule);
      bytes = std::max(bytes, clone.bytes);
    });
    const auto [group, is_new] = number_of(router, buckets);
    // Groups that hashed alike would all send a packet by their first bucket, or all by their second.
    if (is_new)
      folder_[alias(router) + ".groups"] += fmt::format(
          "group_id={0},type=select,selection_method=hash,selection_method_param={0},fields(eth_src){1}\n",
          group, buckets);
    return {fmt::format("group:{}", group), bytes + kShortActionBytes, true};
  }

  void add_clones(RouterId router, const Entry& entry, Top top, std::vector<Clone>& clones) {
    for (const Branch& branch : entry.branches) {
      if (branch.link == kDeliver && top == Top::kInnerLabel) continue;
      clones.push_back(entry.equal(branch).empty() ? clone_of(entry, branch, top)
                                                   : select_group(router, entry, branch, top));
    }
  }

  /// A rule that is too big goes on in table 1. False if two are not enough: Open vSwitch would load a third,
  /// but skips it, with only a line in its log, once a packet has made 64 kB of actions. It would skip a
  /// group then too, so groups must all be in the first.
  bool add_rule(RouterId router, const std::string& start, std::string_view protocol,
                std::span<Clone> clones) {
    std::ranges::stable_partition(clones, &Clone::selects);
    std::string& text = rules(router) += start;
    std::size_t bytes = 0;
    bool split = false;
    for (const Clone& clone : clones) {
      if (bytes + clone.bytes > kMostActionBytes) {
        if (std::exchange(split, true) || clone.selects || clone.bytes > kMostActionBytes) return false;
        text += fmt::format(",set_field:{0}->reg0,resubmit(,1)\ntable=1,{1},reg0={0},actions={2}", ++splits_,
                            protocol, kForgetPort);
        bytes = 0;
      }
      text.append(",").append(clone.text);
      bytes += clone.bytes;
    }
    text += '\n';
    return true;
  }

  [[noreturn]] void refuse(RouterId router, const std::string& what, std::span<const Clone> clones) const {
    throw InputError(
        fmt::format("Open vSwitch cannot carry {} at router {}: with {}{}, it needs over {} of 64 kB", what,
                    quote(topology_.name(router)), counted(clones.size(), "branch", "branches"),
                    clones.back().selects ? " that have 'equal'" : "",
                    clones.back().selects ? "one rule" : "two rules"),
        "plan with a scheme that makes fewer copies at one router");
  }

  void add_router(RouterId router) {
    std::string& text = rules(router);
    text += fmt::format("priority=20,in_port={},actions=drop\n", kHostPort);
    bool has_entries = false;
    plan_.tables->labels.each_table(topology_, router, [&](LinkId arrival, const LabelTable& table) {
      const std::string from = arrival == kNoLink ? "" : fmt::format("in_port={},", ports_[reverse(arrival)]);
      for (std::size_t i = 0; i < table.size(); ++i) {
        has_entries = true;
        const auto rule = [&](std::string_view match, Top top) {
          std::vector<Clone> clones;
          add_clones(router, table.entry_at(i), top, clones);
          const std::string start = fmt::format("priority=10,{}mpls,mpls_label={},{}actions=dec_mpls_ttl,{}",
                                                from, table.label_at(i), match, kForgetPort);
          if (!add_rule(router, start, "mpls", clones))
            refuse(router, fmt::format("label {}", table.label_at(i)), clones);
        };
        // A pop must say what lies below. Even a swap needs two rules: with one, Open vSwitch 3.1 can give a
        // packet the bottom-of-stack bit of an earlier one.
        rule("mpls_bos=1,", Top::kBottomLabel);
        rule("mpls_bos=0,", Top::kInnerLabel);
      }
    });
    if (!has_entries && !topology_.forwards(router) && plan_.kind == Plan::Kind::kMulticast)
      text += fmt::format("priority=10,mpls,mpls_bos=1,actions=pop_mpls:0x0800,output:{}\n", kHostPort);
    text += fmt::format("priority=5,ip,actions=output:{}\n", kHostPort);
  }

  [[nodiscard]] std::string script() const {
    std::string text = R"sh(#!/bin/sh
# Builds this network in a running Open vSwitch that has --enable-dummy, and loads the rules.
# Each link is a socket in $OVS_RUNDIR, and each port records what it sends there, in BRIDGE-PORT.pcap.
set -eu
cd "$(dirname "$0")"
: "${OVS_RUNDIR:?must name the folder that Open vSwitch runs in}"
port() {
  ovs-vsctl --no-wait add-port "$1" "$1-$2" -- set interface "$1-$2" type=dummy ofport_request="$2" \
    options:tx_pcap="$OVS_RUNDIR/$1-$2.pcap" ${3+"$3"}
}
router() {
  ovs-vsctl --no-wait add-br "$1" -- set bridge "$1" datapath_type=dummy fail_mode=secure
  port "$1" 1
}
link() {
  port "$1" "$2" options:pstream=punix:"$OVS_RUNDIR/$1-$2.sock"
  port "$3" "$4" options:stream=unix:"$OVS_RUNDIR/$1-$2.sock"
}
)sh";
    for (const RouterId router : topology_.routers()) text += fmt::format("router {}\n", alias(router));
    for (std::size_t i = 0; i < topology_.link_count(); i += 2) {
      const LinkId link = link_id(i);
      text += fmt::format("link {} {} {} {}\n", alias(topology_.tail(link)), ports_[link],
                          alias(topology_.head(link)), ports_[reverse(link)]);
    }
    text += "ovs-vsctl set open_vswitch . external_ids:coppice=$$ # Waits until the switch has caught up.\n";
    for (const RouterId router : topology_.routers()) {
      if (folder_.contains(alias(router) + ".groups"))
        text += fmt::format("ovs-ofctl -O OpenFlow15 add-groups {0} {0}.groups\n", alias(router));
      text += fmt::format("ovs-ofctl -O OpenFlow13 add-flows {0} {0}.flows\n", alias(router));
    }
    return text;
  }

  const Plan& plan_;
  const Topology& topology_;
  PerLink<std::uint32_t> ports_;  ///< At the link's tail. A one-way link has one at each end too.
  Folder folder_;
  std::size_t splits_ = 0;
  std::map<std::pair<RouterId, std::string>, std::size_t> numbers_;  ///< Of groups, and of rules in table 2.
};

}  // namespace

Folder export_ovs(const Plan& plan) {
  require_expressible(plan, {.name = "Open vSwitch", .most_labels = kMostLabels});
  return OvsExport(plan).run();
}

}  // namespace coppice
