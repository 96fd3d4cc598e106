// Cisco's layout, which FRRouting follows with small changes of wording.
#include <map>

#include "formats/lsdb/ospf/lsa.hpp"
#include "formats/lsdb/scanner.hpp"

namespace coppice::lsdb {
namespace {

constexpr std::uint32_t kMaxAge = 3600;

void read_link_line(Scanner line, RouterLink& link) {
  if (line.take("(Link ID)") && line.seek(":")) {
    link.id = line.address();
  } else if (line.take("(Link Data)") && line.seek(":")) {
    link.local = line.address();
  } else if (line.take("TOS 0 Metric") && line.seek(":")) {
    link.metric = line.number();
  }
}

void read_lsa_line(Scanner line, std::size_t number, Lsa& lsa) {
  using enum Lsa::Kind;
  if (line.take("LS Type:")) {
    lsa.kind = line.take("Router") ? kRouter : line.take("Network") ? kNetwork : kOther;
  } else if (line.take("Opaque-Type 1 (")) {
    lsa.kind = kTrafficEngineering;
  } else if (line.take("Link State ID:")) {
    lsa.id = line.address();
  } else if (line.take("Advertising Router:")) {
    lsa.router = line.address();
  } else if (line.take("LS Seq Number:")) {
    lsa.sequence = line.hexadecimal();
  } else if (lsa.kind == kNetwork && line.take("Length:")) {
    lsa.count = attached_count(line.number().value_or(0));
  } else if (line.take("Number of Links:")) {
    lsa.count = line.number();
  } else if (line.take("Attached Router:")) {
    if (const auto router = line.address()) lsa.attached.push_back(*router);
  } else if (line.take("Link connected to:")) {
    lsa.links.push_back({router_link_kind(line.rest()), number});
  } else if (!lsa.local && line.take("#0:")) {  // The local addresses come before the remote ones.
    lsa.local = line.address();
  } else if (line.take("Maximum Bandwidth:")) {
    lsa.capacity = line.bandwidth();
  } else if (!lsa.links.empty()) {
    read_link_line(line, lsa.links.back());
  }
}

/// Process IDs are a router's own affair, so two routers may give one process different ones. Two that one
/// command lists are different processes.
class Processes {
 public:
  void start_command() { listed_ = false; }
  const std::string& name(const std::string& id) {
    const auto known = names_.try_emplace(id, listed_ ? id : "").first;
    listed_ = true;
    return known->second;
  }

 private:
  std::map<std::string, std::string> names_;
  bool listed_ = false;
};

}  // namespace

void read_cisco_lsas(const PastedText& text, std::vector<Lsa>& lsas) {
  Processes processes;
  Lsa next;
  bool is_open = false;
  bool is_version_3 = false;
  for (const Line& line : text.lines) {
    Scanner words(line.text);
    if (words.take("LS age:")) {
      next.line = line.number;
      next.age = words.take("MAXAGE") ? kMaxAge : words.number().value_or(0);
      is_open = !is_version_3;
      if (is_open) lsas.push_back(next);
    } else if (is_prompt(line.text)) {
      is_open = is_version_3 = false;
      processes.start_command();
    } else if (words.take("OSPFv3")) {
      is_open = false;
      is_version_3 = true;
    } else if (words.take("VRF Name:") || (words.take("OSPF Router with ID") && words.seek("(Process ID"))) {
      is_open = is_version_3 = false;
      next.process = processes.name(std::string(words.rest().substr(0, words.rest().find(')'))));
    } else if (words.seek("(Area ") && words.rest().find_first_of("0123456789") == 0) {
      is_open = false;
      next.area = area_number(words.rest());
    } else if (is_open) {
      read_lsa_line(Scanner(line.text), line.number, lsas.back());
    }
    if (is_open && text.breaks_after(line)) lsas.back().breaks_off = true;
  }
}

}  // namespace coppice::lsdb
