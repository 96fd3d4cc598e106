// libFuzzer targets, chosen by COPPICE_FUZZ_TARGET. Any input must give a result or an InputError, and
// nothing else.
#include <cstdint>
#include <cstdlib>
#include <map>

#include "dataplane/forwarder.hpp"
#include "dataplane/label_meter.hpp"
#include "dataplane/optical/light_meter.hpp"
#include "dataplane/optical/tour_meter.hpp"
#include "demand/random_groups.hpp"
#include "formats/archives/workbook.hpp"
#include "formats/networks/network_writer.hpp"
#include "formats/plans/groom_plan_file.hpp"
#include "formats/plans/light_plan_file.hpp"
#include "formats/plans/packet_plan_file.hpp"
#include "formats/tables/demands_file.hpp"
#include "formats/tables/events_csv.hpp"
#include "formats/tables/groups_csv.hpp"
#include "formats/tables/lsps_csv.hpp"
#include "formats/tables/risks_csv.hpp"
#include "multicast/scheme.hpp"
#include "network/builtin.hpp"
#include "network/expansion.hpp"
#include "study/study_file.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

void quiet(const std::string& /*remark*/) {}

Source decoded(const std::string& bytes) { return decode_source("fuzz", bytes, quiet); }

template <class Read>
void accept_refusal(Read read) {
  try {
    read();
  } catch (const InputError& error) {
    if (*error.what() == '\0') std::abort();
  }
}

/// Whatever is read must also be written in a form that reads back.
void fuzz_network(const std::string& bytes) {
  NetworkFile file;
  accept_refusal([&] { file = read_network(decoded(bytes), quiet); });
  if (file.network.routers.empty() || file.network.routers.size() > 1000) return;
  for (const char* ending : {".json", ".gml", ".csv"}) {
    std::string text;
    network_writer_for(ending)(
        file, [&](std::string_view piece) { text += piece; }, quiet);
    const Network copy = read_network({"copy", text}, quiet).network;
    if (copy.routers.size() != file.network.routers.size() || copy.links.size() != file.network.links.size())
      std::abort();
  }
}

void fuzz_table(const std::string& bytes) {
  static const Network ring = load_network("tests/samples/ring.json", quiet).network;
  accept_refusal([&] { read_groups(decoded(bytes), ring, quiet); });
  accept_refusal([&] { read_lsps(decoded(bytes), Topology(ring), quiet); });
  accept_refusal([&] { read_demands(decoded(bytes), ring, quiet); });
  accept_refusal([&] { read_risks(decoded(bytes), Topology(ring), quiet); });
  accept_refusal([&] { read_study(decoded(bytes)); });
  accept_refusal([&] { read_events(decoded(bytes), Topology(ring), {}, {from_ms(1), 5}, quiet); });
}

void fuzz_archive(const std::string& bytes) {
  accept_refusal([&] { read_network(decoded(bytes), quiet); });
}

/// A zip's checksums would stop nearly every change, so a workbook's parts come bare: each is a path, a line
/// end and its XML, and form feeds part them.
void fuzz_workbook(const std::string& bytes) {
  std::vector<Member> members;
  for (const std::string_view part : split(bytes, '\f')) {
    const std::size_t end = part.find('\n');
    members.push_back({std::string(part.substr(0, end)), std::string(part.substr(end + 1))});
  }
  accept_refusal([&] {
    Allowance allowance("fuzz", bytes.size(), 1 << 16);
    const Source book{"fuzz", {}, read_worksheets("fuzz", std::move(members), allowance, quiet)};
    for (const Source& sheet : book.parts) {
      if (!is_utf8(sheet.text) || sheet.text.find_first_of(std::string_view("\r\0", 2)) != std::string::npos)
        std::abort();
    }
    if (!book.parts.empty()) read_network(book, quiet);
  });
}

void fuzz_plan(const std::string& bytes) {
  accept_refusal([&] {
    PlanReader reader(decoded(bytes));
    if (reader.kind() == "lighttree") {
      measure_light(read_light_plan(reader), true);
      return;
    }
    if (reader.kind() == "groom") {
      measure_tours(read_groom_plan(reader));
      return;
    }
    const Plan plan = read_packet_plan(reader);
    if (plan.kind == Plan::Kind::kLabels) {
      measure_labels(plan);
    } else {
      measure_multicast(plan);
    }
  });
}

/// The first byte picks a scheme, and the rest replaces the header of one of its packets.
void fuzz_header(const std::string& bytes) {
  static const std::vector<Plan> plans = [] {
    Network network = builtin_network("six-node").value();
    add_edge_routers(network, 110, "", quiet);
    const auto routes = std::make_shared<const Routes>(network);
    const auto problem =
        std::make_shared<MulticastProblem>(routes, random_groups(routes->topology(), {.count = 1}, quiet));
    std::vector<Plan> made;
    for (const char* scheme : {"rbs", "bier:bsl=64", "bier-te", "dmpss:m=32,k=2,mult=4,tags=3,",
                               "bst-dmpss:m=32,k=2,mult=4", "bst-mpss:m=54,k=2,ttl,permute,tags=3"}) {
      made.push_back(plan_multicast(problem, choose(scheme, multicast_schemes(), "scheme")));
    }
    return made;
  }();
  if (bytes.size() < 2) return;
  const auto first = static_cast<unsigned char>(bytes[0]);
  const Plan& plan = plans[first / 8U % plans.size()];
  Flow flow;
  plan.read_flow(0, flow);
  BitString& header = flow.packets().front().header;
  header.clear();
  for (std::size_t i = 1; i < bytes.size(); ++i) {
    const std::size_t dropped = i + 1 == bytes.size() ? first % 8U : 0;
    header.append(static_cast<unsigned char>(bytes[i]) >> dropped, 8 - dropped);
  }
  Forwarder(plan).run(flow);
}

}  // namespace
}  // namespace coppice

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace coppice;
  static const auto target = std::map<std::string, void (*)(const std::string&)>{
      {"network", fuzz_network}, {"database", fuzz_network},  {"table", fuzz_table},
      {"archive", fuzz_archive}, {"workbook", fuzz_workbook}, {"plan", fuzz_plan},
      {"header", fuzz_header}}.at(std::getenv("COPPICE_FUZZ_TARGET"));
  target(std::string(data, data + size));
  return 0;
}
