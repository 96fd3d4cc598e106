#include "formats/lsdb/database_file.hpp"

#include <algorithm>

#include "formats/lsdb/isis/rules.hpp"
#include "formats/lsdb/ospf/rules.hpp"

namespace coppice {
namespace {

bool mentions(const Source& source, std::initializer_list<std::string_view> texts) {
  return std::ranges::any_of(
      texts, [&](std::string_view text) { return source.text.find(text) != std::string::npos; });
}

bool has_isis_json(const Source& source) {
  return mentions(source, {"\"att-p-ol\":", "\"attPOl\":", "\"verticesCount\":"});
}

bool has_line(const lsdb::PastedText& text, bool (*starts)(std::string_view)) {
  return std::ranges::any_of(text.lines, [&](const lsdb::Line& line) { return starts(line.text); });
}

}  // namespace

bool is_link_state_database(const Source& source) {
  if (has_isis_json(source) || mentions(source, {"\"lsaType\":"})) return true;
  if (!mentions(source, {".00-00", "Link State", "link-state database", "OSPF database", " 0x8000"}))
    return false;
  const lsdb::PastedText text(source);
  return has_line(text, lsdb::starts_isis) || has_line(text, lsdb::starts_ospf);
}

NetworkFile read_link_state_database(const Source& source, const Reading& reading) {
  using namespace lsdb;
  const PastedText text(source);
  std::vector<Lsa> lsas;
  for (const auto read : {read_cisco_lsas, read_junos_lsas, read_json_lsas}) read(text, lsas);
  const std::vector<Domain> ospf = ospf_domains(lsas, source);
  const std::vector<Domain> isis = isis_domains(read_isis_listings(text), source);
  const auto has_links = [](const std::vector<Domain>& domains) {
    return std::ranges::any_of(
        domains, [](const Domain& domain) { return !domain.circuits.empty() || domain.refusal; });
  };
  if (!isis.empty() && !ospf.empty())
    reading.warn(source.name + ": this has both an IS-IS and an OSPF database; ignored that of " +
                 (has_links(isis) ? "OSPF" : "IS-IS"));
  if (!isis.empty() && (ospf.empty() || has_links(isis))) return build_network(isis, kIsis, source, reading);
  if (!ospf.empty()) return build_network(ospf, kOspf, source, reading);

  if (has_isis_json(source))
    throw InputError(source.at(1), "FRRouting's JSON of an IS-IS database can lack most of its links",
                     "save 'show isis hostname' and 'show isis database detail' as text");
  const Protocol& protocol = has_line(text, starts_isis) ? kIsis : kOspf;
  throw InputError(source.end(),
                   &protocol == &kIsis
                       ? "this IS-IS database does not show the contents of its LSPs"
                       : "this OSPF database does not show the links of any OSPFv2 router LSA",
                   std::string(protocol.commands));
}

}  // namespace coppice
