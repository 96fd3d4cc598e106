#include "headers/labels/tables.hpp"

#include <algorithm>
#include <cassert>

namespace coppice {

Branch Branches::pack(LinkId link, std::span<const Label> push) {
  if (push.size() < 2) return {link, push.empty() ? 0 : push.front()};
  const Branch branch{link, narrow(stacks_.size()) | ~kLargestStoredLabel};
  stacks_.push_back(narrow(push.size()));
  stacks_.insert(stacks_.end(), push.begin(), push.end());
  return branch;
}

void Branches::add(LinkId link, std::span<const Label> push) { items_.push_back(pack(link, push)); }

Branch Branches::pack(std::span<const Way> ways, std::span<const Split> backups) {
  const Way& first = ways.front();
  if (ways.size() == 1 && backups.empty()) return pack(first.link, first.push);
  splits_ = splits_ || ways.size() > 1;
  has_backups_ = has_backups_ || !backups.empty();
  // Packing a backup may add to `others_` too, so the places are taken first.
  std::size_t next = others_.size();
  others_.resize(next + ways.size() - 1 + backups.size());
  const Branch branch{first.link, narrow(stacks_.size()) | ~kLargestStoredLabel};
  stacks_.push_back(narrow(first.push.size()) | kHasOthers);
  stacks_.insert(stacks_.end(), first.push.begin(), first.push.end());
  stacks_.insert(stacks_.end(), {narrow(next), narrow(next + ways.size() - 1), narrow(others_.size())});
  for (const Way& way : ways.subspan(1)) others_[next++] = pack(way.link, way.push);
  for (const Split& backup : backups) {
    const Branch packed = pack(backup, {});
    others_[next++] = packed;
  }
  return branch;
}

void Branches::add_split(std::span<const Way> ways, std::span<const Split> backups) {
  items_.push_back(pack(ways, backups));
}

Split Branches::ways(const Branch& branch) const {
  Split split;
  each_way(branch, [&](const Branch& way) {
    split.push_back({way.link, {push(way).begin(), push(way).end()}});
  });
  return split;
}

void Branches::add_copy(const Branches& from, const Branch& branch) {
  if (from.equal(branch).empty() && from.backup(branch).empty()) {
    add(branch.link, from.push(branch));
    return;
  }
  std::vector<Split> backups;
  for (const Branch& backup : from.backup(branch)) backups.push_back(from.ways(backup));
  add_split(from.ways(branch), backups);
}

void LabelTable::close_as(Label label, bool unicast) {
  assert(size() == 0 || label > label_at(size() - 1));
  if (!sparse_.empty() || label != kFirstLabel + size()) {
    while (sparse_.size() < size()) sparse_.push_back(kFirstLabel + narrow(sparse_.size()));
    sparse_.push_back(label);
  }
  close(unicast);
}

void LabelTable::reserve(std::size_t entries, std::size_t branches) {
  bounds_.room(entries);
  branches_.reserve(branches);
}

std::size_t LabelTable::search(Label label) const {
  // A table of SIDs has one gap, for the router's own, so a label is found by counting from one end.
  for (const std::size_t guess :
       {std::size_t{label} - sparse_.front(), size() - 1 - (sparse_.back() - label)}) {
    if (guess < size() && sparse_[guess] == label) return guess;
  }
  const auto found = std::ranges::lower_bound(sparse_, label);
  return found != sparse_.end() && *found == label ? static_cast<std::size_t>(found - sparse_.begin())
                                                   : size();
}

}  // namespace coppice
