#include "dataplane/change.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "dataplane/forwarder.hpp"

namespace coppice {
namespace {

/// Where a branch sends a packet: its link and, if it pushes a label under a unicast one, who reads that.
std::uint64_t branch_hash(const Plan& plan, const Branches& store, const Branch& branch) {
  const auto push = store.push(branch);
  if (push.size() < 2 || branch.link == kDeliver) return index(branch.link);
  RouterId router = plan.topology().head(branch.link);
  for (auto top = push.first(1); !top.empty();) {
    const auto entry = plan.tables->labels.at(router).find(top.front());
    if (!entry || !entry->unicast) break;
    router = plan.topology().head(entry->branches.front().link);
    top = entry->push(entry->branches.front());
  }
  return mix_hash(index(branch.link), index(router));
}

std::uint64_t ingress_hash(const Plan& plan, const Flow& flow) {
  std::uint64_t hash = 0;
  for (const Packet& packet : flow.packets()) {
    hash = mix_hash(hash, packet.header.size());
    for (std::size_t word = 0; word < words_for(packet.header.size()); ++word)
      hash = mix_hash(hash, packet.header.words()[word]);
    for (const Branch& branch : packet.branches.items())
      hash = mix_hash(hash, branch_hash(plan, packet.branches, branch));
  }
  return hash;
}

/// Those that one sorted list has and the other has not, or has with another value.
template <class Key>
std::size_t count_differences(const std::vector<std::pair<Key, std::uint64_t>>& a,
                              const std::vector<std::pair<Key, std::uint64_t>>& b) {
  std::vector<std::pair<Key, std::uint64_t>> differing;
  std::ranges::set_symmetric_difference(a, b, std::back_inserter(differing));
  return differing.size() - std::ranges::unique(differing, {}, &std::pair<Key, std::uint64_t>::first).size();
}

}  // namespace

Footprints::Footprints(const Plan& plan) : plan_(plan) {
  const Topology& topology = plan.topology();
  Forwarder forwarder(plan);
  std::map<std::pair<RouterId, Label>, std::uint32_t> trees;
  plan.each_flow([&](std::size_t, Flow& flow) {
    Use& use = flows_.emplace_back(Use{kNoTree, ingress_hash(plan, flow)});
    // With no header to prune it, a packet goes down its whole tree.
    for (Packet& packet : flow.packets()) packet.kind = HeaderKind::kNone;
    const Flight& flight = forwarder.run(flow);
    Entries entries;
    std::size_t twin = 0;
    for (const Copy& copy : flight.copies) {
      if (copy.link == kNoLink && flow.copies > 1) ++twin;
      if (copy.depth == 0 || copy.unicast || copy.drop == Copy::Drop::kJoined ||
          copy.drop == Copy::Drop::kFault || copy.drop == Copy::Drop::kStorm ||
          !topology.forwards(copy.router))
        continue;
      if (use.tree == kNoTree)
        use.tree = trees.try_emplace({copy.router, copy.top_label}, narrow(trees_.size())).first->second;
      if (use.tree < trees_.size()) return;
      std::uint64_t hash = 0;
      const Entry entry = plan.tables->labels.at(copy.router).find(copy.top_label).value();
      for (const Branch& branch : entry.branches)
        hash = mix_hash(hash, branch_hash(plan, *entry.store, branch));
      entries.emplace_back(std::pair(copy.router, narrow(twin)), hash);
    }
    std::ranges::sort(entries);
    // Shares that took paths of different lengths meet an entry one after another.
    entries.erase(std::ranges::unique(entries).begin(), entries.end());
    if (use.tree != kNoTree) trees_.push_back(std::move(entries));
  });
}

Rewrites Footprints::rewrites_to(const Footprints& later) const {
  Rewrites rewrites;
  std::set<std::uint32_t> seen_before;
  std::set<std::uint32_t> seen_after;

  // Each tree is paired with the one that its first flow has afterwards.
  for (std::size_t flow = 0; flow < flows_.size(); ++flow) {
    const Use& before = flows_[flow];
    const Use& after = later.flows_[flow];
    rewrites.ingress += before.ingress != after.ingress ? 1 : 0;
    const bool old_tree = before.tree != kNoTree && !seen_before.contains(before.tree);
    const bool new_tree = after.tree != kNoTree && !seen_after.contains(after.tree);
    if (!old_tree || !new_tree) continue;
    seen_before.insert(before.tree);
    seen_after.insert(after.tree);
    rewrites.entries += count_differences(trees_[before.tree], later.trees_[after.tree]);
  }
  for (std::uint32_t tree = 0; tree < trees_.size(); ++tree)
    rewrites.entries += seen_before.contains(tree) ? 0 : trees_[tree].size();
  for (std::uint32_t tree = 0; tree < later.trees_.size(); ++tree)
    rewrites.entries += seen_after.contains(tree) ? 0 : later.trees_[tree].size();

  plan_.tables->each([&](auto kind, const auto& before) {
    if (const auto* after = later.plan_.tables->of(kind))
      kind.count_rewrites(plan_.topology(), before, *after, rewrites);
  });
  return rewrites;
}

std::size_t count_cut_off(const Plan& plan, const PerLink<bool>& down) {
  struct Received {
    double usual = 0;
    double left = 0;
  };
  Forwarder forwarder(plan);
  PerRouter<Received> received(plan.topology().router_count());
  std::vector<double> left;  // Of the share that each copy carries on.
  std::size_t count = 0;
  plan.each_flow([&](std::size_t, const Flow& flow) {
    const Flight& flight = forwarder.run(flow);
    left.assign(flight.copies.size(), 0);
    for (std::size_t at = 0; at < left.size(); ++at) {
      const Copy& copy = flight.copies[at];
      if (copy.link == kNoLink) {
        left[at] = 1;
      } else if (!down[copy.link]) {
        left[flight.leader(at)] += flight.share(at) * left[copy.parent] / flight.carried(copy.parent);
      }
    }
    for (const RouterId receiver : flow.group.receivers) received[receiver] = {};
    for (const std::uint32_t at : flight.deliveries) {
      received[flight.copies[at].router].usual += flight.carried(at);
      received[flight.copies[at].router].left += left[at];
    }
    for (const RouterId receiver : flow.group.receivers)
      count += received[receiver].left < std::min(1.0, received[receiver].usual) - kShareTolerance ? 1U : 0U;
  });
  return count;
}

}  // namespace coppice
