// The routers and links of a running simulation. Each handler acts for one router, on that router's own entry
// and on what has just crossed a link. Routes come from an IGP that is not itself simulated.
#pragma once
#include <deque>
#include <map>

#include "network/paths.hpp"
#include "signalling/agenda.hpp"

namespace coppice::signalling {

class Simulator {
 public:
  Simulator(const Topology& topology, const Protocol& protocol, const Watchers& watchers);

  void load(const Script& script, std::size_t session = 0);
  void expect_sessions(std::size_t count, const std::function<Script()>& next);
  Measurements run() &&;

 private:
  /// One router's view of one FEC.
  struct At {
    Fec& fec;
    RouterId router;
    Entry& entry;
  };
  struct Wire {
    Time delay = 0;
    bool down = false;
    std::uint32_t failures = 0;
    LabelPool labels;
  };

  // simulator.cpp: the clock and the script.
  void handle(const Event& event);
  void act(Fec* fec, const Action& action);
  void join(const At& at);
  void leave(const At& at);
  void close_membership(const At& at, std::uint32_t settled);
  void load_next_session();
  void done_with(Fec& fec);
  void snapshot();
  At at(Fec& fec, RouterId router);
  Outlet& outlet(Entry& entry, LinkId link) const;
  void send(const At& at, Message message, LinkId link, Binding binding = {},
            std::vector<Label> acceptable = {});
  void set_timer(const At& at, Event::Kind kind, Time when);
  void note(const At& at, std::string_view what, RouterId peer = kNoRouter, Label label = 0) const;

  // forwarding.cpp: data packets and the MFC.
  void emit(Fec& fec, std::uint32_t left);
  void transmit(const At& source, std::uint32_t number);
  void receive(LinkId link, const Packet& packet);
  void forward(const At& at, std::uint32_t number, Time ready, std::uint8_t ttl);
  [[nodiscard]] bool relays(RouterId router) const {
    return topology_.forwards(router) || router == protocol_.rendezvous;
  }
  [[nodiscard]] bool leads_down(const Entry& entry, const Outlet& out) const {
    return (protocol_.dense ? floods(out) : out.joined) && reverse(out.link) != entry.upstream;
  }
  void refresh(const At& at);
  void on_idle(const At& at);

  // bindings.cpp: the label protocol.
  [[nodiscard]] bool wants_leaf_row(const Entry& entry) const;
  void trigger(const At& at, Label wanted = 0);
  void bind(const At& at, Label wanted);
  void unbind(const At& at);
  void release(const At& at, LinkId link, Binding binding);
  void withdraw_if_idle(const At& at);
  void roll_back(const At& at, const std::vector<Label>& acceptable);
  void recheck(const At& at);
  void on_mapping(const At& at, LinkId down, Binding binding);
  void on_withdraw(const At& at, LinkId down, Binding binding);
  void on_notify(const At& at, const Event& event);
  void drop_bindings(LinkId link);

  // source_setup.cpp: the source-driven trigger.
  void request_labels(const At& at);
  void on_request(const At& at, LinkId link);
  void on_reply(const At& at, LinkId down);
  void finish_setup(const At& at);

  // routing.cpp: the multicast tree at layer 3.
  const PathsTowards& paths_to(RouterId target);
  LinkId upstream_of(const Stream& stream, RouterId router);
  [[nodiscard]] bool floods(const Outlet& outlet) const {
    return outlet.pruned_until <= now_ && !wires_[outlet.link].down;
  }
  void update_tree(const At& at);
  void prune(const At& at, LinkId towards);
  void on_tree_message(const At& at, Message message, LinkId down);
  void set_link(LinkId link, bool down);
  void converge();

  const Topology& topology_;
  const Protocol& protocol_;
  const Watchers& watchers_;
  Agenda agenda_;
  std::uint32_t sources_lane_;
  Time now_ = 0;
  PerLink<Wire> wires_;
  PerLink<bool> unrouted_;  ///< As the IGP last saw the links.
  std::map<RouterId, PathsTowards> paths_;
  std::deque<Event> instant_;  ///< Joins and prunes that take no time.

  EntryStore entries_;
  std::deque<Fec> fecs_;
  std::vector<Fec*> spare_fecs_;
  std::size_t packets_left_ = 0;
  std::size_t packets_held_ = 0;
  std::size_t labels_ = 0;

  std::size_t sessions_ = 0;
  std::size_t sessions_loaded_ = 0;
  std::function<Script()> next_session_;
  std::vector<std::pair<double, double>> batches_;  ///< Blocked members, and all.
  Measurements measured_;
};

}  // namespace coppice::signalling
