// Databases from real routers, against the links that each is known to have.
#include <algorithm>
#include <map>

#include "harness/read_text.hpp"

namespace coppice {
namespace {

using Directions = std::vector<std::string>;

/// Each capture's path, and its rows of expected.csv without the first cell.
std::map<std::string, Directions> expected_directions() {
  std::map<std::string, Directions> expected;
  for (const std::string folder : {"data/lsdb/", "data/frr/"}) {
    const std::string table = read_file(shared(folder + "expected.csv"));
    for (const std::string_view row : split(trim(std::string_view(table).substr(table.find('\n'))), '\n'))
      expected[shared(folder + std::string(row.substr(0, row.find(','))))].emplace_back(
          trim(row.substr(row.find(',') + 1)));
  }
  for (auto& [path, rows] : expected) std::ranges::sort(rows);
  return expected;
}

Directions directions_in(const std::string& bytes) {
  const auto quiet = [](const std::string&) {};
  const Network network = read_network(decode_source("capture", bytes, quiet), quiet).network;
  Directions rows;
  const auto add = [&](RouterId from, RouterId to, const LinkProperties& side) {
    const Router& source = network.routers[index(from)];
    rows.push_back(fmt::format("{},{},{},{},{}", source.name, network.routers[index(to)].name,
                               side.metric.value(), side.capacity ? fmt::format("{}", *side.capacity) : "",
                               source.overloaded ? 1 : 0));
  };
  for (const Link& link : network.links) {
    add(link.source, link.target, link.forward);
    if (link.backward) add(link.target, link.source, *link.backward);
  }
  std::ranges::sort(rows);
  return rows;
}

std::string paged(std::string_view text, std::size_t page, const std::string& mark) {
  std::string shown;
  std::size_t lines = 0;
  for (const std::string_view line : split(text, '\n'))
    shown.append(++lines % page == 0 ? mark : "").append(line).append("\n");
  return shown;
}

TEST(Captures, GiveTheirLinksAlsoTwiceOverAndThroughAPager) {
  NEEDS_SHARED_DATA();
  const std::string back(10, '\b');
  const std::string blank(10, ' ');
  const std::map<std::size_t, std::string> pagers{{1, " --More-- " + back + blank + back},
                                                  {2, "\x1b[7m--More--\x1b[m\r\x1b[K\x1b[1;32m"},
                                                  {3, " --More-- " + blank},
                                                  {5, "---(more 45%)---\r" + blank + blank + "\r"}};
  ASSERT_EQ(expected_directions().size(), 14U);
  for (const auto& [path, expected] : expected_directions()) {
    const std::string text = read_file(path);
    EXPECT_EQ(directions_in(text), expected) << path;
    const std::string then_clock = text + "\nr1#show clock\n12:00:00\n";
    EXPECT_EQ(directions_in(then_clock + text), expected) << path;
    for (const auto& [page, mark] : pagers)
      EXPECT_EQ(directions_in(paged(text, page, mark)), expected) << path << ", every " << page;
  }
}

TEST(Captures, ThatStopAtAPagersMarkAreRefusedOrWhole) {
  NEEDS_SHARED_DATA();
  for (const char* name : {"frr/isis.txt", "frr/ospf.txt", "lsdb/junos-isis.txt"}) {
    const std::string path = shared(std::string("data/") + name);
    const std::string text = read_file(path);
    const std::size_t whole = expected_directions().at(path).size();
    for (std::size_t size = 0; size < text.size(); size += text.size() / 23) {
      try {
        EXPECT_EQ(directions_in(text.substr(0, text.find('\n', size)) + "\n --More-- ").size(), whole)
            << name << " at " << size;
      } catch (const InputError& error) {
        EXPECT_FALSE(error.hint().empty()) << error.what();
      }
    }
  }
  expect_refusal("network " + shared("data/frr/isis-lossy.json"), 2, {"show isis database detail"});
}

}  // namespace
}  // namespace coppice
