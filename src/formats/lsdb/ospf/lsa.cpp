#include "formats/lsdb/ospf/lsa.hpp"

#include "formats/lsdb/scanner.hpp"

namespace coppice::lsdb {

RouterLink::Kind router_link_kind(std::string_view words) {
  using enum RouterLink::Kind;
  const auto has = [&](std::string_view word) { return Scanner(words).seek(word); };
  return has("Virtual") ? kVirtual : has("Transit") ? kTransit : has("point") ? kPointToPoint : kStub;
}

std::uint32_t area_number(std::string_view text) {
  return Scanner(text).address().value_or(Scanner(text).number().value_or(0));
}

std::size_t attached_count(std::uint32_t length) {
  constexpr std::uint32_t kHeaderAndMask = 24;
  return length < kHeaderAndMask ? 0 : (length - kHeaderAndMask) / 4;
}

bool starts_ospf(std::string_view text) {
  Scanner line(text);
  if (line.take("LS age:") || line.take("OSPF database, Area") || line.take("Router Link States (Area"))
    return true;
  if (line.word() != "Router") return false;
  line.take("*");
  return line.address() && line.address() && line.take("0x");
}

}  // namespace coppice::lsdb
