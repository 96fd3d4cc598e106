#include "signalling/tables.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace coppice::signalling {

Entry& EntryStore::take() {
  if (spare_.empty()) {
    Entry& entry = entries_.emplace_back(Entry{std::pmr::vector<Outlet>(&memory_)});
    entry.outlets.reserve(Entry::kUsualOutlets);
    return entry;
  }
  Entry& entry = *spare_.back();
  spare_.pop_back();
  return entry;
}

void EntryStore::give_back(Entry& entry) {
  entry.outlets.clear();
  entry = Entry{std::move(entry.outlets)};  // `memory_` frees nothing, so their room is kept.
  spare_.push_back(&entry);
}

Label LabelPool::lowest_free(Label most) const {
  for (Label label = search_from_; label <= most && !all_reserved_; ++label) {
    if (is_free(label)) return label;
  }
  return 0;
}

Binding LabelPool::take(Label label, Fec& fec) {
  assert(is_free(label));
  if (holders_.size() <= label) holders_.resize(label + 1);
  holders_[label].fec = &fec;
  ++held_;
  while (holder(search_from_).fec != nullptr) ++search_from_;
  return {label, ++holders_[label].serial};
}

bool LabelPool::release(Binding binding) {
  Holder& held = holders_[binding.label];
  if (held.fec == nullptr || held.serial != binding.serial) return false;
  held.fec = nullptr;
  --held_;
  search_from_ = std::min(search_from_, binding.label);
  return true;
}

void LabelPool::reserve(Label label) {
  all_reserved_ = all_reserved_ || label == 0;
  reserved_.insert(label);
}

}  // namespace coppice::signalling
