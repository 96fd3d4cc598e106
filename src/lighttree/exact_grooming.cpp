// A fibre carries a wavelength once, so on one wavelength a visit is named by the fibre into it, and the
// trees are a choice, for each input, of the one or two outputs that it feeds. The model makes that choice
// for each wavelength, forbids rings, and lays each request along it. Room on each fibre is enough for time
// slots to be found afterwards, as assign_slots says.
#include "lighttree/exact_grooming.hpp"

#include <algorithm>
#include <map>

#include "lighttree/burst_grooming.hpp"
#include "milp/model.hpp"

namespace coppice {
namespace {

using milp::Sense;
using milp::Sum;
using milp::Variable;

struct Request {
  Group group;
  std::vector<RouterId> reached;
};

/// One way to set a visit. With no input it is a tree's root; a root with one output needs no setting.
struct Setting {
  LinkId input;
  LinkId first;
  LinkId second;  ///< Or kNoLink.
  Variable chosen;
};

/// One request on one wavelength.
struct Ride {
  const Request* request;
  Variable taken;
  PerLink<Variable> uses;
};

struct Wavelength {
  std::vector<Setting> settings{};
  std::map<std::pair<LinkId, LinkId>, Sum> feeds{};  ///< 1 if the first link's light goes on into the second.
  std::map<std::pair<LinkId, LinkId>, Sum> forks{};  ///< 1 if both links leave one visit.
  std::vector<Ride> rides{};
};

void append(Sum& sum, const Sum& more, double factor = 1) {
  for (const milp::Term& term : more) sum.push_back({term.variable, factor * term.coefficient});
}

class GroomingModel {
 public:
  GroomingModel(const LightPlan& plan, const std::vector<Request>& requests, std::size_t count)
      : wavelengths(count), topology_(plan.topology()) {
    expect_size(requests);
    std::vector<Sum> carried(requests.size());
    std::optional<Variable> previous;
    for (std::size_t number = 0; number < count; ++number) {
      Wavelength& wavelength = wavelengths[number];
      const Variable lit = model.binary("lit", 1);
      if (previous) model.require({{lit}, {*previous, -1}}, Sense::kAtMost, 0);
      previous = lit;
      add_trees(wavelength);
      PerLink<Sum> load(topology_.link_count());
      // Wavelengths are alike, so they may be numbered in the order of their first requests.
      for (std::size_t i = number; i < requests.size(); ++i) {
        const Ride& ride = wavelength.rides.emplace_back(add_ride(wavelength, requests[i]));
        carried[i].push_back({ride.taken});
        model.require({{ride.taken}, {lit, -1}}, Sense::kAtMost, 0);
        for (const LinkId link : topology_.links())
          load[link].push_back({ride.uses[link], static_cast<double>(slots_needed(requests[i].group.rate))});
      }
      for (const LinkId link : topology_.links()) {
        load[link].push_back({lit, -static_cast<double>(plan.slots)});
        model.require(load[link], Sense::kAtMost, 0);
      }
    }
    for (const Sum& once : carried) model.require(once, Sense::kEqual, 1);
  }

  milp::Model model{"exact grooming", "use --method thesis, or fewer groups"};
  std::vector<Wavelength> wavelengths;

 private:
  /// From below, so that nothing is refused that would have fitted.
  void expect_size(const std::vector<Request>& requests) const {
    double size = 0;
    for (const RouterId router : topology_.routers()) {
      const auto inputs = static_cast<double>(topology_.links_into(router).size());
      const auto outputs = static_cast<double>(topology_.ports(router).size());
      size += (inputs + 1) * outputs * (outputs - 1) / 2 * static_cast<double>(requests.size());
    }
    model.expect_size(size * static_cast<double>(wavelengths.size()));
  }

  void add_trees(Wavelength& wavelength) {
    PerLink<Sum> as_input(topology_.link_count());
    PerLink<Sum> as_output(topology_.link_count());
    const auto offer = [&](LinkId input, LinkId first, LinkId second) {
      if (input != kNoLink && !topology_.forwards(topology_.head(input))) return;
      const Variable chosen = model.binary("visit");
      wavelength.settings.push_back({input, first, second, chosen});
      if (input != kNoLink) as_input[input].push_back({chosen});
      if (second != kNoLink) wavelength.forks[{first, second}].push_back({chosen});
      for (const LinkId output : {first, second}) {
        if (output == kNoLink) continue;
        as_output[output].push_back({chosen});
        if (input != kNoLink) wavelength.feeds[{input, output}].push_back({chosen});
      }
    };
    for (const LinkId first : topology_.links()) {
      const RouterId router = topology_.tail(first);
      for (const LinkId input : topology_.links_into(router)) offer(input, first, kNoLink);
      for (const LinkId second : topology_.ports(router)) {
        if (second <= first) continue;
        offer(kNoLink, first, second);
        for (const LinkId input : topology_.links_into(router)) offer(input, first, second);
      }
    }
    PerLink<Variable> depth(topology_.link_count());
    for (const LinkId link : topology_.links()) {
      depth[link] = model.fraction("depth");
      if (!as_output[link].empty()) model.require(as_output[link], Sense::kAtMost, 1);
      if (!as_input[link].empty()) model.require(as_input[link], Sense::kAtMost, 1);
    }
    // Each link is deeper than the one that feeds it, by one part in all the links.
    const auto links = static_cast<double>(topology_.link_count());
    for (const auto& [turn, fed] : wavelength.feeds) {
      Sum deeper{{depth[turn.first], links}, {depth[turn.second], -links}};
      append(deeper, fed, links);
      model.require(deeper, Sense::kAtMost, links - 1);
    }
  }

  Ride add_ride(const Wavelength& wavelength, const Request& request) {
    Ride ride{&request, model.binary("taken"), PerLink<Variable>(topology_.link_count())};
    for (const LinkId link : topology_.links()) ride.uses[link] = model.binary("uses");
    std::map<LinkId, Variable> added;
    for (const LinkId link : topology_.ports(request.group.source)) added[link] = model.binary("added");
    for (const auto& [pair, forked] : wavelength.forks) {
      if (!added.contains(pair.first)) continue;
      Sum one_visit{{added[pair.first]}, {added[pair.second]}, {ride.taken, -1}};
      append(one_visit, forked, -1);
      model.require(one_visit, Sense::kAtMost, 0);
    }
    // On a link, the request was added there, or it comes from the link that feeds this one.
    for (const LinkId link : topology_.links()) {
      Sum origin{{ride.uses[link]}};
      if (added.contains(link)) origin.push_back({added[link], -1});
      for (const LinkId input : topology_.links_into(topology_.tail(link))) {
        if (!topology_.forwards(topology_.tail(link))) break;
        const Variable passes = model.fraction("passes");
        origin.push_back({passes, -1});
        Sum fed{{passes}};
        append(fed, wavelength.feeds.at({input, link}), -1);
        model.require(fed, Sense::kAtMost, 0);
        model.require({{passes}, {ride.uses[input], -1}}, Sense::kAtMost, 0);
      }
      model.require(origin, Sense::kAtMost, 0);
    }
    for (const RouterId receiver : request.reached) add_path(ride, receiver);
    return ride;
  }

  /// To ask for one link into the receiver would do. A whole flow from the source gives a far better bound.
  void add_path(const Ride& ride, RouterId receiver) {
    const RouterId source = ride.request->group.source;
    PerRouter<Sum> balance(topology_.router_count());
    balance[receiver].push_back({ride.taken, -1});
    for (const LinkId link : topology_.links()) {
      if (topology_.head(link) == source || topology_.tail(link) == receiver) continue;
      const Variable flow = model.fraction("flow");
      model.require({{flow}, {ride.uses[link], -1}}, Sense::kAtMost, 0);
      balance[topology_.head(link)].push_back({flow});
      balance[topology_.tail(link)].push_back({flow, -1});
    }
    for (const RouterId router : topology_.routers()) {
      if (router != source && !balance[router].empty()) model.require(balance[router], Sense::kEqual, 0);
    }
  }

  const Topology& topology_;
};

/// The trees of one wavelength of a solution, without the light that no request needs.
class SolvedTrees {
 public:
  SolvedTrees(const Topology& topology, const Wavelength& wavelength, const milp::Solution& solution)
      : topology_(topology),
        parent_(topology.link_count(), kNoLink),
        sibling_(topology.link_count(), kNoLink),
        lit_(topology.link_count()) {
    for (const auto& [input, first, second, chosen] : wavelength.settings) {
      if (solution.count(chosen) == 0) continue;
      parent_[first] = input;
      if (second == kNoLink) continue;
      parent_[second] = input;
      sibling_[first] = second;
      sibling_[second] = first;
    }
    for (const Ride& ride : wavelength.rides) {
      if (solution.count(ride.taken) > 0) add_request(ride, solution);
    }
  }

  [[nodiscard]] bool empty() const { return requests_.empty(); }

  void add_to(LightPlan& plan, std::size_t wavelength) const {
    PerLink<bool> placed(topology_.link_count());
    // A link with no light above it is the start of some request, which gives the tree its name.
    for (const auto& [group, links] : requests_) {
      const LinkId top = links.front();
      if (placed[top] || (parent_[top] != kNoLink && lit_[parent_[top]])) continue;
      LightTree& tree = plan.trees.emplace_back(LightTree{group, grow(top), wavelength});
      PerLink<std::uint32_t> visit_by(topology_.link_count());
      for (std::uint32_t at = 1; at < tree.visits.size(); ++at) {
        visit_by[tree.visits[at].link] = at;
        placed[tree.visits[at].link] = true;
      }
      std::vector<Footprint> footprints;
      for (const auto& [rider, its_links] : requests_) {
        if (visit_by[its_links.front()] == 0) continue;
        tree.requests.push_back({rider});
        Footprint& footprint = footprints.emplace_back();
        for (const LinkId link : its_links) footprint.push_back(visit_by[link]);
        std::ranges::sort(footprint);
      }
      assign_slots(tree, footprints, plan.slots);
    }
  }

 private:
  /// Keeps the shortest of the request's ways to each receiver.
  void add_request(const Ride& ride, const milp::Solution& solution) {
    const auto uses = [&](LinkId link) { return link != kNoLink && solution.count(ride.uses[link]) > 0; };
    std::vector<LinkId> links;
    for (const RouterId receiver : ride.request->reached) {
      std::vector<LinkId> shortest;
      for (const LinkId last : topology_.links_into(receiver)) {
        std::vector<LinkId> way;
        for (LinkId link = last; uses(link); link = parent_[link]) way.insert(way.begin(), link);
        if (!way.empty() && (shortest.empty() || way.size() < shortest.size())) shortest = way;
      }
      for (const LinkId link : shortest) {
        if (std::ranges::count(links, link) == 0) links.push_back(link);
        lit_[link] = true;
      }
    }
    requests_.emplace_back(ride.request->group, std::move(links));
  }

  /// The tree whose root sends light into `top`.
  [[nodiscard]] Visits grow(LinkId top) const {
    Visits visits{{topology_.tail(top)}};
    for (std::uint32_t at = 0; at < visits.size(); ++at) {
      for (const LinkId link : topology_.ports(visits[at].router)) {
        const bool leaves = at == 0 ? link == top || link == sibling_[top] : parent_[link] == visits[at].link;
        if (leaves && lit_[link]) visits.push_back({topology_.head(link), link, at});
      }
    }
    return depth_first(visits);
  }

  const Topology& topology_;
  PerLink<LinkId> parent_;
  PerLink<LinkId> sibling_;
  PerLink<bool> lit_;
  std::vector<std::pair<Group, std::vector<LinkId>>> requests_;  ///< The first link leaves the source.
};

}  // namespace

Certificate solve_grooming(LightPlan& plan, const SearchOptions& search) {
  std::vector<Request> requests;
  std::vector<LightTree> dark;  // Of requests that can reach nobody, and so need no fibre.
  std::size_t in_hand = 0;
  for (const LightTree& tree : plan.trees) {
    if (tree.visits.size() > 1) in_hand = std::max(in_hand, tree.wavelength + 1);
    for (const GroomedRequest& request : tree.requests) {
      const Group& group = request.group;
      std::vector<RouterId> reached = reachable_receivers(*plan.routes, group);
      if (reached.empty()) {
        dark.push_back({group, {{group.source}}});
      } else {
        requests.push_back({group, std::move(reached)});
      }
    }
  }
  if (in_hand <= 1) return {static_cast<double>(in_hand)};

  const GroomingModel fewer(plan, requests, in_hand - 1);
  const milp::Solution solution = milp::solve(fewer.model, static_cast<double>(in_hand), search);
  if (solution.found) {
    plan.trees = std::move(dark);
    std::size_t used = 0;
    for (const Wavelength& wavelength : fewer.wavelengths) {
      const SolvedTrees trees(plan.topology(), wavelength, solution);
      if (!trees.empty()) trees.add_to(plan, used++);
    }
  }
  return {std::max(solution.bound, 1.0), !solution.finished};
}

}  // namespace coppice
