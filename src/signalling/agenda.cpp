#include "signalling/agenda.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace coppice::signalling {
namespace {

/// Asks for the entry that a packet will meet, and the outlets beside it, while others are dealt with.
void fetch_entry(const Packet& packet) {
  constexpr std::size_t kCacheLine = 64;
  if (packet.entry == nullptr) return;
  const char* const start = reinterpret_cast<const char*>(packet.entry);
  for (std::size_t offset = 0; offset < sizeof(Entry) + Entry::kUsualOutlets * sizeof(Outlet);
       offset += kCacheLine)
    __builtin_prefetch(start + offset);
}

}  // namespace

void Agenda::add(Event event) {
  event.order = order_++;
  if (event.fec != nullptr) ++event.fec->pending;
  events_.push_back(std::move(event));
  std::ranges::push_heap(events_, std::greater<>(), key);
}

Event Agenda::take_event() {
  std::ranges::pop_heap(events_, std::greater<>(), key);
  Event event = std::move(events_.back());
  events_.pop_back();
  return event;
}

void Agenda::open(std::uint32_t lane, const Packet& first) {
  fetch_entry(first);
  heads_.push_back({first.at, first.order, lane});
  std::push_heap(heads_.begin(), heads_.end(), std::greater<>());
}

std::uint32_t Agenda::take_packet(Packet& packet) {
  const std::uint32_t lane = heads_.front().lane;
  std::deque<Packet>& queue = lanes_[lane];
  packet = queue.front();
  queue.pop_front();
  --packets_;
  if (!queue.empty()) fetch_entry(queue.front());
  if (queue.size() > 2) __builtin_prefetch(&queue[2]);
  // The lane's next packet replaces the top and sinks, which is half the work of a pop and a push.
  const Head head = queue.empty() ? heads_.back() : Head{queue.front().at, queue.front().order, lane};
  if (queue.empty()) heads_.pop_back();
  std::size_t at = 0;
  for (std::size_t child = 1; child < heads_.size(); child = 2 * at + 1) {
    if (child + 1 < heads_.size() && heads_[child] > heads_[child + 1]) ++child;
    if (heads_[child] > head) break;
    heads_[at] = heads_[child];
    at = child;
  }
  if (at < heads_.size()) heads_[at] = head;
  return lane;
}

std::deque<Packet> Agenda::clear(std::uint32_t lane) {
  std::erase_if(heads_, [&](const Head& head) { return head.lane == lane; });
  std::make_heap(heads_.begin(), heads_.end(), std::greater<>());
  packets_ -= lanes_[lane].size();
  return std::exchange(lanes_[lane], {});
}

}  // namespace coppice::signalling
