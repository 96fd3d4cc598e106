// Events that wait for their time. Simultaneous ones run by phase, and then in the order they were made.
//
// Nearly all are data packets, and those on one link arrive in the order they left. So each link is a plain
// queue, a *lane*, and only the first packet of each lane is in a heap.
#pragma once
#include <deque>
#include <tuple>
#include <vector>

#include "signalling/tables.hpp"

namespace coppice::signalling {

enum class Phase : std::uint8_t { kScenario, kControl, kData, kTimer };

struct Packet {
  Time at;
  std::uint64_t order;
  Fec* fec;
  std::uint32_t number;  ///< In the sources' lane: how many are still to be sent.
  Label label;
  Time ready;  ///< See Membership::deliver.
  std::uint8_t ttl = 0;
  Entry* entry = nullptr;  ///< The one that awaits it, if there was one when it left.
};

struct Event {
  enum class Kind : std::uint8_t { kAction, kSession, kConverge, kMessage, kFirstPacket, kIdle, kRecheck };
  Time at = 0;
  Phase phase = Phase::kScenario;
  Kind kind = Kind::kAction;
  Fec* fec = nullptr;
  RouterId router{};
  Action action{};
  Message message{};
  LinkId link = kNoLink;
  std::uint32_t link_failures = 0;  ///< When it was sent. A message is lost if there has been one since.
  Binding binding{};
  std::vector<Label> acceptable{};  ///< In a NOTIFY, without conversion.
  std::uint64_t order = 0;
};

class Agenda {
 public:
  explicit Agenda(std::size_t lanes) : lanes_(lanes) {}

  void add(Event event);
  /// Times must not fall within a lane.
  void add(std::uint32_t lane, Packet packet) {
    packet.order = order_++;
    ++packet.fec->pending;
    ++packets_;
    if (lanes_[lane].empty()) open(lane, packet);
    lanes_[lane].push_back(packet);
  }

  [[nodiscard]] std::size_t size() const { return packets_ + events_.size(); }
  [[nodiscard]] bool packet_is_next() const {
    return !heads_.empty() && (events_.empty() || std::tuple(heads_.front().at, Phase::kData,
                                                             heads_.front().order) < key(events_.front()));
  }
  /// The caller lowers the FEC's count of pending events when it has dealt with one.
  Event take_event();
  std::uint32_t take_packet(Packet& packet);

  /// Removes and returns all that a lane holds.
  std::deque<Packet> clear(std::uint32_t lane);
  [[nodiscard]] const std::vector<std::deque<Packet>>& lanes() const { return lanes_; }

 private:
  struct Head {
    Time at;
    std::uint64_t order;
    std::uint32_t lane;
    bool operator>(const Head& other) const { return at != other.at ? at > other.at : order > other.order; }
  };

  static std::tuple<Time, Phase, std::uint64_t> key(const Event& event) {
    return {event.at, event.phase, event.order};
  }
  void open(std::uint32_t lane, const Packet& first);

  std::vector<Event> events_;
  std::vector<std::deque<Packet>> lanes_;
  std::vector<Head> heads_;
  std::size_t packets_ = 0;
  std::uint64_t order_ = 0;
};

}  // namespace coppice::signalling
