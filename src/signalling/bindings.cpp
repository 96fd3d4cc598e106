// The label protocol. The downstream end of a link chooses its label and tells the upstream end by a MAPPING.
#include <algorithm>

#include "signalling/simulator.hpp"

namespace coppice::signalling {
namespace {

/// The label on the entry's first transit row, or 0 if it has none.
Label row_label(const Entry& entry) {
  for (const Outlet& out : entry.outlets) {
    if (out.row) return out.row.label;
  }
  return 0;
}

}  // namespace

bool Simulator::wants_leaf_row(const Entry& entry) const {
  return protocol_.trigger == Trigger::kTopology ? now_ < entry.routed_until : entry.member.has_value();
}

/// For every trigger, drops a leaf row that is no longer wanted. For those that need no packet, also adds
/// one.
void Simulator::recheck(const At& at) {
  Entry& entry = at.entry;
  if (entry.leaf_row && !wants_leaf_row(entry)) {
    entry.leaf_row.reset();
    withdraw_if_idle(at);
  } else if (!entry.leaf_row && wants_leaf_row(entry) && !protocol_.follows_traffic() &&
             now_ >= entry.held_down_until && entry.upstream != kNoLink) {
    trigger(at);
  }
}

void Simulator::trigger(const At& at, Label wanted) {
  if (wanted == 0) at.entry.tried.clear();
  note(at, "triggers");
  at.entry.leaf_row = now_;
  bind(at, wanted);
}

/// Gives an entry with rows its incoming label, if it needs one. Without conversion its rows fix which.
void Simulator::bind(const At& at, Label wanted) {
  Entry& entry = at.entry;
  if (entry.incoming || at.router == at.fec.stream.source) return;
  if (entry.upstream == kNoLink) return roll_back(at, {});
  if (wires_[entry.upstream].down) return;  // Its rows wait for the routes to converge.
  LabelPool& pool = wires_[entry.upstream].labels;
  if (!protocol_.conversion && row_label(entry) != 0) wanted = row_label(entry);
  const Label label = wanted != 0 ? wanted : pool.lowest_free(protocol_.labels);
  if (label == 0 || !pool.is_free(label)) {
    std::vector<Label> free;
    for (Label other = 1; !protocol_.conversion && other <= protocol_.labels; ++other) {
      if (pool.is_free(other)) free.push_back(other);
    }
    note(at, "has no label", topology_.tail(entry.upstream));
    return roll_back(at, free);
  }
  entry.incoming = pool.take(label, at.fec);
  entry.bound_on = entry.upstream;
  if (entry.leaf_row && !protocol_.conversion) entry.tried.push_back(label);
  measured_.labels_peak = std::max(measured_.labels_peak, ++labels_);
  std::size_t& peak = measured_.link_labels_peak[entry.upstream];
  peak = std::max(peak, pool.held());
  send(at, Message::kMapping, reverse(entry.upstream), entry.incoming);
}

/// The label stays taken until the WITHDRAW arrives.
void Simulator::unbind(const At& at) {
  if (at.entry.incoming)
    send(at, Message::kWithdraw, reverse(at.entry.bound_on), std::exchange(at.entry.incoming, {}));
}

void Simulator::release(const At& at, LinkId link, Binding binding) {
  if (!wires_[link].labels.release(binding)) return;
  --labels_;
  note(at, "frees", topology_.head(link) == at.router ? topology_.tail(link) : topology_.head(link),
       binding.label);
}

void Simulator::withdraw_if_idle(const At& at) {
  if (!at.entry.leaf_row && row_label(at.entry) == 0) unbind(at);
}

/// An entry that has no incoming label gives up its rows. `acceptable` are the labels worth another try.
void Simulator::roll_back(const At& at, const std::vector<Label>& acceptable) {
  Entry& entry = at.entry;
  for (Outlet& out : entry.outlets) {
    if (out.row) send(at, Message::kNotify, out.link, std::exchange(out.row, {}), acceptable);
  }
  if (!entry.leaf_row) return;
  entry.leaf_row.reset();
  for (const Label label : acceptable) {
    if (std::ranges::count(entry.tried, label) == 0) return trigger(at, label);
  }
  const bool is_cut_off = entry.upstream == kNoLink;
  note(at, is_cut_off ? "has no path" : "is blocked");
  if (entry.member && !is_cut_off) entry.member->block();
  entry.held_down_until = protocol_.hold_down == kNever ? kNever : now_ + protocol_.hold_down;
  // Where labels follow traffic, a packet brings the next try. The other triggers try while packets remain.
  if (!protocol_.follows_traffic() && protocol_.hold_down != kNever && packets_left_ > 0)
    set_timer(at, Event::Kind::kRecheck, entry.held_down_until);
}

void Simulator::on_mapping(const At& at, LinkId down, Binding binding) {
  Entry& entry = at.entry;
  const Label own = entry.incoming ? entry.incoming.label : row_label(entry);
  if (!protocol_.conversion && at.router != at.fec.stream.source && own != 0 && own != binding.label)
    return send(at, Message::kNotify, down, binding, {own});
  if (!entry.cached) refresh(at);
  if (entry.incoming) note(at, "grafts", topology_.head(down), binding.label);
  Outlet& out = outlet(entry, down);
  out.row = binding;
  out.installed = now_;
  bind(at, 0);
}

void Simulator::on_withdraw(const At& at, LinkId down, Binding binding) {
  release(at, down, binding);
  Outlet& out = outlet(at.entry, down);
  if (out.row != binding) return;
  out.row = {};
  withdraw_if_idle(at);
}

void Simulator::on_notify(const At& at, const Event& event) {
  if (at.entry.incoming != event.binding || at.entry.bound_on != event.link) return;
  release(at, event.link, std::exchange(at.entry.incoming, {}));
  std::vector<Label> acceptable = event.acceptable;
  std::erase_if(acceptable, [&](Label label) { return !wires_[event.link].labels.is_free(label); });
  roll_back(at, acceptable);
}

void Simulator::drop_bindings(LinkId link) {
  const LabelPool& pool = wires_[link].labels;
  for (Label label = 1; label < pool.end(); ++label) {
    const auto [fec, serial] = pool.holder(label);
    if (fec == nullptr) continue;
    Entry& lower = at(*fec, topology_.head(link)).entry;
    if (lower.bound_on == link) lower.incoming = {};
    on_withdraw(at(*fec, topology_.tail(link)), link, {label, serial});
  }
}

}  // namespace coppice::signalling
