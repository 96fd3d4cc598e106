#include "python/own_schemes.hpp"

#include <algorithm>
#include <chrono>
#include <stdexcept>

namespace coppice::python {

Question::Question(std::size_t asked, const MulticastProblem& problem)
    : scheme(asked), routes(problem.routes) {
  problem.each_group([&](std::size_t, const Group& group) { groups.push_back(group); });
}

RouterId Question::checked(std::size_t router) const {
  if (router >= routes->topology().router_count()) throw InputError("there is no such router");
  return router_id(router);
}

std::vector<std::size_t> Question::neighbours(std::size_t router) const {
  std::vector<std::size_t> found;
  for (const LinkId link : routes->topology().ports(checked(router))) {
    const std::size_t next = index(routes->topology().head(link));
    if (routes->is_open(link) && (found.empty() || found.back() != next)) found.push_back(next);
  }
  return found;
}

std::vector<std::size_t> Question::shortest_path(std::size_t from, std::size_t to) const {
  const auto paths = routes->from(checked(from));
  if (!paths->reaches(checked(to))) return {};
  std::vector<LinkId> links;
  paths->path_to(router_id(to), links);
  std::vector<std::size_t> path{from};
  for (const LinkId link : links) path.push_back(index(routes->topology().head(link)));
  return path;
}

Network Question::network() const {
  const Network& whole = routes->topology().network();
  Network left = whole;
  left.links.clear();
  for (std::size_t i = 0; i < whole.links.size(); ++i) {
    if (routes->is_open(link_id(2 * i))) left.links.push_back(whole.links[i]);
  }
  return left;
}

void Question::write_entry(RouterId router, const Copies& copies, LabelTable& table) const {
  const Topology& topology = routes->topology();
  const auto link_to = [&](std::size_t neighbour) {
    const auto links = topology.links_between(router, checked(neighbour));
    const auto best = std::ranges::min_element(
        links, {}, [&](LinkId link) { return std::pair(!routes->is_open(link), topology.cost(link)); });
    if (best == links.end()) throw InputError("a branch leads to no neighbour");
    return *best;
  };
  const auto is_label = [](Label label) { return label >= kFirstLabel && label <= kLargestStoredLabel; };
  std::vector<Split> branches;
  for (const auto& equal : copies) {
    Split ways;
    for (const auto& [to, push] : equal) {
      if (!std::ranges::all_of(push, is_label) || (!to && equal.size() > 1))
        throw InputError("a branch pushes what is no label, or delivers as one of several");
      ways.push_back({to ? link_to(*to) : kDeliver, push});
    }
    if (!ways.empty()) branches.push_back(std::move(ways));
  }
  // In port order, so that the same branches in another order do not count as a rewrite.
  std::ranges::stable_sort(branches, {}, [&](const Split& ways) {
    return ways.front().link == kDeliver ? UINT32_MAX : topology.port_number(ways.front().link);
  });
  for (const Split& ways : branches) table.pending().add_split(ways);
  table.close();
}

LabelTable Question::write(LabelTables& tables) const {
  for (std::size_t router = 0; router < entries_.size(); ++router) {
    for (const Copies& entry : entries_[router])
      write_entry(checked(router), entry, tables.at(checked(router)));
  }
  LabelTable ingress;
  for (std::size_t group = 0; group < groups.size(); ++group)
    write_entry(groups[group].source, sent_.at(group), ingress);
  return ingress;
}

void Desk::add_scheme(std::size_t row, std::string name) {
  auto fill = [this, number = schemes_.size()](const MulticastProblem& problem, LabelTables& tables) {
    const auto question = std::make_shared<Question>(number, problem);
    ask(question);
    return question->write(tables);
  };
  schemes_.emplace_back(row, label_scheme(std::move(name), fill));
}

void Desk::add_to(MulticastRequest& request) const {
  for (const auto& [row, scheme] : schemes_) {
    const auto place = static_cast<std::ptrdiff_t>(std::min(row, request.schemes.size()));
    request.schemes.insert(request.schemes.begin() + place,
                           {&scheme, Settings(scheme.parameters, scheme.name)});
  }
}

void Desk::ask(const std::shared_ptr<Question>& question) {
  std::unique_lock lock(mutex_);
  waiting_.push_back(question);
  changed_.notify_all();
  changed_.wait(lock, [&] { return question->is_answered_ || is_closed_; });
  if (!question->is_answered_) throw std::runtime_error("the scheme gave no answer");
}

std::shared_ptr<Question> Desk::next(double seconds) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, std::chrono::duration<double>(seconds),
                    [&] { return !waiting_.empty() || is_closed_; });
  if (waiting_.empty() || is_closed_) return nullptr;
  auto question = std::move(waiting_.front());
  waiting_.pop_front();
  return question;
}

void Desk::answer(Question& question, std::vector<std::vector<Copies>> entries, std::vector<Copies> sent) {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(question.is_answered_, true)) return;
  question.entries_ = std::move(entries);
  question.sent_ = std::move(sent);
  changed_.notify_all();
}

void Desk::close() {
  const std::scoped_lock lock(mutex_);
  is_closed_ = true;
  changed_.notify_all();
}

}  // namespace coppice::python
