// Junos. It repeats each link under `Topology default`, which is not read.
#include "formats/lsdb/ospf/lsa.hpp"
#include "formats/lsdb/scanner.hpp"

namespace coppice::lsdb {
namespace {

/// "Router *10.0.0.7 10.0.0.7 0x80000037 165 0x22 0x4c76 60"
std::optional<Lsa> read_lsa_row(Scanner line) {
  using enum Lsa::Kind;
  const std::string_view type = line.word("*");
  line.take("*");
  Lsa lsa{.kind = type == "Router" ? kRouter : type == "Network" ? kNetwork : kOther, .count_is_sure = false};
  lsa.id = line.address();
  lsa.router = line.address();
  if (!lsa.id || !lsa.router || !line.take("0x")) return std::nullopt;
  lsa.sequence = line.hexadecimal();
  lsa.age = line.number().value_or(0);
  if (lsa.kind == kNetwork && line.hexadecimal() && line.hexadecimal())
    lsa.count = attached_count(line.number().value_or(0));
  return lsa;
}

void read_junos_line(Scanner line, std::size_t number, Lsa& lsa) {
  if (line.take("bits") && line.seek("link count")) {
    lsa.count = line.number();
  } else if (line.take("attached router")) {
    if (const auto router = line.address()) lsa.attached.push_back(*router);
  } else if (line.take("id ")) {
    RouterLink link{.line = number, .id = line.address()};
    if (line.take(", data")) link.local = line.address();
    link.kind = router_link_kind(line.rest());
    lsa.links.push_back(link);
  } else if (!lsa.links.empty() && (line.take("Topology count:") || line.take("TOS count")) &&
             line.seek("metric")) {
    line.take(":");
    lsa.links.back().metric = line.number();
  }
}

}  // namespace

void read_junos_lsas(const PastedText& text, std::vector<Lsa>& lsas) {
  std::uint32_t area = 0;
  bool is_open = false;
  bool is_version_3 = false;
  for (const Line& line : text.lines) {
    Scanner words(line.text);
    if (auto lsa = is_version_3 ? std::nullopt : read_lsa_row(words)) {
      lsa->line = line.number;
      lsa->area = area;
      lsas.push_back(std::move(*lsa));
      is_open = true;
    } else if (words.take("OSPF") || is_prompt(line.text)) {
      is_open = false;
      is_version_3 = words.take("3");
      if (words.seek("Area")) area = area_number(words.rest());
    } else if (is_open) {
      read_junos_line(words, line.number, lsas.back());
    }
    if (is_open && text.breaks_after(line)) lsas.back().breaks_off = true;
  }
}

}  // namespace coppice::lsdb
