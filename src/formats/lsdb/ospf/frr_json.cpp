// FRRouting's JSON. The keys that hold the areas differ between releases, so LSAs are looked for at any
// depth.
#include <algorithm>

#include "formats/lsdb/ospf/lsa.hpp"
#include "formats/lsdb/scanner.hpp"
#include "formats/text/parsers.hpp"

namespace coppice::lsdb {
namespace {

Lsa read_json_lsa(Element record, Lsa lsa) {
  const auto field = [](Element holder, std::string_view key) { return Scanner(holder.text_of(key)); };
  using enum Lsa::Kind;
  const std::string_view type = record.text_of("lsaType");
  lsa.kind = type == "router-LSA" ? kRouter : type == "network-LSA" ? kNetwork : kOther;
  lsa.line = record.line();
  lsa.id = field(record, "linkStateId").address();
  lsa.router = field(record, "advertisingRouter").address();
  lsa.sequence = field(record, "lsaSeqNumber").hexadecimal();
  lsa.age = field(record, "lsaAge").number().value_or(0);
  lsa.count = field(record, "numOfLinks").number();
  if (lsa.kind == kNetwork) lsa.count = attached_count(field(record, "length").number().value_or(0));
  for (const Element list : record) {
    for (const Element item : list) {
      // FRR 8.4 misspells the second.
      if (list.is("attachedRouters") || list.is("attchedRouters")) {
        if (const auto router = Scanner(item.key()).address()) lsa.attached.push_back(*router);
      } else if (list.is("routerLinks")) {
        const auto kind = router_link_kind(item.text_of("linkType"));
        lsa.links.push_back(
            {kind, item.line(),
             field(item, kind == RouterLink::Kind::kTransit ? "designatedRouterAddress" : "neighborRouterId")
                 .address(),
             field(item, "routerInterfaceAddress").address(), field(item, "tos0Metric").number()});
      }
    }
  }
  return lsa;
}

/// `within` has the process and the area of what encloses the element.
void find_lsas(Element element, Lsa within, std::vector<Lsa>& lsas) {
  if (element.is_scalar()) return;
  if (element.has("lsaType")) return lsas.push_back(read_json_lsa(element, within));
  if (const std::string_view vrf = element.text_of("vrfName"); !vrf.empty() && vrf != "default")
    within.process = vrf;
  if (const auto area = Scanner(element.key()).address()) within.area = *area;
  for (const Element child : element) find_lsas(child, within, lsas);
}

}  // namespace

void read_json_lsas(const PastedText& text, std::vector<Lsa>& lsas) {
  for (auto line = text.lines.begin(); line != text.lines.end();) {
    if (!line->text.starts_with('{')) {
      ++line;
      continue;
    }
    // One document, on the lines that it had. No text in these has a brace.
    std::string json;
    const std::size_t first = line->number;
    std::size_t number = first;
    std::ptrdiff_t depth = 0;
    do {
      json.append(line->number - number, '\n').append(line->text);
      number = line->number;
      depth += std::ranges::count(line->text, '{') - std::ranges::count(line->text, '}');
      ++line;
    } while (line != text.lines.end() && depth > 0 && !is_prompt(line->text));
    if (json.find("\"lsaType\"") == std::string::npos) continue;
    if (depth > 0) throw InputError(text.at(number), "this JSON is cut short", std::string(kOspf.commands));
    find_lsas(parse_json({text.source.name, std::string(first - 1, '\n') + json}).root(), {}, lsas);
  }
}

}  // namespace coppice::lsdb
