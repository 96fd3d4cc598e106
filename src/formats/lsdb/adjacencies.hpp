// The rules that IS-IS and OSPF share: from what each router says of its neighbours to a network's links.
#pragma once
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formats/networks/network_file.hpp"

namespace coppice::lsdb {

/// What is left out of a network, to be told in one warning for each reason.
class Omissions {
 public:
  /// As in `add("LSP", "purged", line, "r1.00-02")`. What is named twice counts once.
  void add(std::string_view noun, std::string_view reason, std::size_t line, const std::string& name);
  void report(const Source& source, const Warn& warn) const;

 private:
  struct Kind {
    std::string noun;
    std::string reason;
    std::size_t line;
    std::set<std::string> names{};
  };
  std::vector<Kind> kinds_;
};

/// What a router says of its own end of a link.
struct LinkEnd {
  double metric = 0;
  std::size_t line = 0;
  std::optional<std::uint32_t> local{};  ///< Addresses.
  std::optional<std::uint32_t> remote{};
  std::optional<double> capacity{};
};

struct Circuit {
  std::size_t source;
  std::size_t target;
  LinkEnd forward;
  std::optional<LinkEnd> backward;
};

struct Node {
  std::string id;
  std::string name;
  std::size_t line = 0;
  bool overload = false;
};

/// One IS-IS instance or OSPF process. Routers are known by their position in `nodes`.
struct Domain {
  std::string name{};
  std::vector<Node> nodes{};
  std::vector<Circuit> circuits{};
  std::size_t areas = 0;  ///< Or levels, that have a link.
  Omissions omissions{};
  std::optional<InputError> refusal{};  ///< It counts only if this is the one that is read.

  void refuse(const InputError& error) {
    if (!refusal) refusal = error;
  }
};

/// One level or area.
struct Area {
  struct Lan {
    std::string name{};
    std::set<std::size_t> listed{};                      ///< By the LAN itself.
    std::map<std::size_t, std::vector<LinkEnd>> ends{};  ///< Of the routers that list it.
  };
  std::map<std::pair<std::size_t, std::size_t>, std::vector<LinkEnd>> neighbours{};
  std::map<std::pair<std::size_t, std::size_t>, Lan> lans{};  ///< By any key.
};

/// The links that pass the two-way check. A LAN becomes a link between each two of its members.
std::vector<Circuit> check_both_ways(const Area& area, const Source& source, Domain& domain);

struct Protocol {
  std::string_view name;
  std::string_view domain;  ///< What it calls one.
  std::string_view areas;
  std::string_view commands;  ///< A hint on what to save.
};

/// The network of the domain with most links.
NetworkFile build_network(const std::vector<Domain>& domains, const Protocol& protocol, const Source& source,
                          const Reading& reading);

}  // namespace coppice::lsdb
