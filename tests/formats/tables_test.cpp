// Tables as different people keep them.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "formats/networks/network_file.hpp"
#include "formats/tables/demands_file.hpp"
#include "harness/networks.hpp"
#include "harness/program.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

struct Case {
  std::string text;
  std::string expected;  ///< After a '!', part of the error.
  std::string said{};    ///< Part of a warning or of the hint; "-" for none at all.
  std::vector<std::string> columns{};
  ReadOptions options{};
};

std::string describe(const std::vector<Demand>& demands, const Network& network) {
  std::vector<std::string> parts;
  for (const Demand& demand : demands) {
    parts.push_back(fmt::format("{}>{}={}", network.routers[index(demand.source)].name,
                                network.routers[index(demand.target)].name, demand.rate));
  }
  return join(parts, " ");
}

/// "a-b m5 l80 d2 c100", with '>' for one way and '=' where the directions differ; then lone routers and
/// demands.
std::string describe(const NetworkFile& file) {
  const Network& network = file.network;
  std::vector<std::string> parts;
  PerRouter<bool> linked(network.routers.size());
  for (const Link& link : network.links) {
    linked[link.source] = linked[link.target] = true;
    std::string text = network.routers[index(link.source)].name +
                       (!link.backward                  ? '>'
                        : link.backward == link.forward ? '-'
                                                        : '=') +
                       network.routers[index(link.target)].name;
    for (const auto& [letter, value] : {std::pair('m', link.forward.metric),
                                        {'l', link.forward.length_km},
                                        {'d', link.forward.delay_ms},
                                        {'c', link.forward.capacity}}) {
      if (value) text += fmt::format(" {}{:.6g}", letter, *value);
    }
    parts.push_back(text);
  }
  for (const RouterId router : IdRange<RouterId>{network.routers.size()}) {
    if (!linked[router]) parts.push_back(network.routers[index(router)].name);
  }
  if (!file.demands.empty()) parts.push_back(describe(file.demands, network));
  return join(parts, ", ");
}

void check(const std::vector<Case>& cases,
           const std::function<std::string(const Source&, const Reading&)>& read) {
  for (Case each : cases) {
    std::string said;
    std::string found;
    try {
      for (const std::string& column : each.columns)
        each.options.columns.push_back(ColumnChoice::parse(column));
      const Reading reading([&](const std::string& line) { said += line + "\n"; }, each.options);
      found = read({"f", each.text}, reading);
      reading.finish();
    } catch (const InputError& error) {
      found = std::string("!") + error.what();
      said += error.hint();
    }
    if (each.expected.starts_with('!')) {
      EXPECT_TRUE(found.starts_with('!') && contains(found, each.expected.substr(1)))
          << each.text << "gave " << found;
    } else {
      EXPECT_EQ(found, each.expected) << each.text;
    }
    EXPECT_TRUE(each.said == "-" ? said.empty() : contains(said, each.said)) << each.text << "said " << said;
  }
}

void check_networks(const std::vector<Case>& cases) {
  check(cases,
        [](const Source& source, const Reading& reading) { return describe(read_network(source, reading)); });
}

/// On the line p - q - r, whose capacities stand under `heading`.
void check_demands(const std::string& heading, const std::vector<Case>& cases) {
  const Network network =
      read_network({"n", "source,target," + heading + "\np,q,10\nq,r,10\n"}, [](const std::string&) {
      }).network;
  check(cases, [&](const Source& source, const Reading& reading) {
    return describe(read_demands(source, network, reading), network);
  });
}

TEST(Tables, RatesKeepTheirUnits) {
  check_demands(
      "capacity_gbps",
      {{"src;dst;Traffic [Gbit/s]\np;r;1,5\n", "p>r=1500", "-"},
       {"From,To,bw_kbps\np,r,64\n", "p>r=0.064", "-"},
       {"origin,destination,TotalVolumeTbps\np,r,0.5\n", "p>r=500000", "-"},
       {"source,target,demand in Mb/s\np,r,7\n", "p>r=7", "-"},
       {"source,target,rate_gbit_s\np,r,2\nq,r,300 Mbps\n", "p>r=2000 q>r=300", "-"},
       {"source,target,rate\np,r,10G\nq,r,\"1,250.5 kbit/s\"\n", "p>r=10000 q>r=1.2505", "-"},
       {"source,target,rate\np,r,5\n", "p>r=5", "the rates have no unit"},
       {"source,target,rate\np,r,5\nq,r,1G\n", "p>r=5 q>r=1000", "f:2: this value of 'rate' has no unit"},
       {"source,target,Rate (MB/s)\np,r,5\n", "p>r=5", "the rates have no unit"},
       {"source,target,rate\np,r,5 MB/s\n", "!f:2: 'rate' cannot be in 'MB/s'", "bytes"},
       {"source,target,rate\np,r,5 ms\n", "!cannot be in 'ms'"},
       {"source,target,rate\np,r,5\nq,r,N/A\n", "!f:3"}});
  check_demands("capacity", {{"source,target,Gbps\np,r,4\n", "p>r=4", "no rate is converted"},
                             {"source,target,Gbps\np,r,4\n", "p>r=4000", "--column", {"rate:gbps=3"}},
                             {"source,target,rate\np,r,4G\n", "p>r=4000", "capacities, which have no unit"},
                             {"source,target,rate\np,r,4\n", "p>r=4", "-"}});
  check_demands(
      "capacity_gbps",
      {{"source,target,Gbps\np,r,4\n", "p>r=4", "no rate is converted", {}, {.bare_capacity = true}}});
  check_demands("cost", {{"source,target,Gbps\np,r,4\n", "p>r=4000", "-"}});
}

TEST(Tables, TheRateIsFoundOrItsLackIsTold) {
  check_demands("cost",
                {{"id,src,dst,peak\n7,p,r,3\n", "p>r=3", "'peak' is taken to be the rate"},
                 {",flow_id,src,dst\n0,7,p,r\n", "p>r=1"},
                 {"demand,source,target,value\nD1,p,r,3\n", "p>r=3", "--column"},
                 {"src,dst,peak,mean\np,r,3,2\n", "p>r=1", "every rate is 1"},
                 {"src,dst,peak,mean\np,r,3,2\n", "p>r=2", "", {"rate=Mean"}},
                 {"src,dst,peak\np,r,3\n", "p>r=1", "", {"rate=none"}},
                 {"src,dst,traffic,volume\np,r,3,2\n", "!could both be the rate", "--column rate=traffic"},
                 {"p r 12\nq r 3\n", "p>r=12 q>r=3", "--column"},
                 {"3\n2\np,r,12\nq,r,3\n", "p>r=12 q>r=3", "counts"},
                 {"3 5\np r 12\nq r 3\n", "!count"}});
}

TEST(Tables, QuantitiesAreKnownByTheirWords) {
  check_networks({
      {"source,target,IS-IS metric,Fibre length (m),PropagationDelay_ns,link speed "
       "[Gb/s]\np,q,10,1500,2500,40\n",
       "p-q m10 l1.5 d0.0025 c40000", "-"},
      {"source,target,OSPFCost,miles,Latency (\u00b5s),CAP_MBPS\np,q,3,10,250,155\n",
       "p-q m3 l16.0934 d0.25 c155", "-"},
      {"source,target,cost,ospf\np,q,1,2\n", "p-q m1", "'ospf'; --column"},
      {"source,target,IGP,weight\np,q,ospf,2\n", "p-q m2"},
      {"source,target,isis,igp_weights\np,q,1,2\n", "!could both be the metric", "--column metric=isis"},
      {"source,target,path_delay,total_delay\np,q,1,2\n", "p-q", "--column"},
      {"source,target,rtt,s\np,q,4,1\n", "p-q d1000", "", {"delay:s=4", "metric=none"}},
      {"source,target,km\np,q,80\n", "p-q m80", "-", {"metric=km"}},
      {"source,target,km\np,q,80\n", "p-q m80 l80", "-", {"metric=km", "length_km=km"}},
      {"source,target,cost\np,q,80\n", "!--column metric=isis fits no file", "", {"metric=isis"}},
      {"source,target\np,q\n", "!no meaning 'metrik'", "did you mean 'metric'", {"metrik=3"}},
      {"source,target\np,q\n", "!'km' is no unit of capacity", "", {"capacity:km=3"}},
      {"source,target,cost,delay,capacity\np,q,0x10,NaN,null\nq,r,-,2 s,10GbE\n", "p-q m16, q-r d2000 c10000",
       "f:3: this link has no metric"},
      {R"({"nodes": ["p", "q"], "links": [{"from": "p", "to": "q", "ospfCost": 4, "speed": "fast", "lengthMiles": "1 km"}]})",
       "p-q m4 l1", "-"},
      {R"({"nodes": ["p", "q"], "links": [{"source": "p", "target": "q", "ospf": 4, "isis": 5}]})",
       "!could both be the metric", "--column"},
      {R"({"nodes": ["p", "q"], "links": [{"source": "p", "target": "q", "weight": 4, "te": 5}]})",
       "p-q m5",
       "-",
       {"metric=te"}},
      {R"({"nodes": ["p", "q"], "links": [{"source": "p", "target": "q", "bw": "1G"}],
           "graph": {"demands": [{"src": "p", "dst": "q", "traffic_gbps": 0.5}]}})",
       "p-q c1000, p>q=500", "-"},
      {"graph [ capacity_unit \"Gbit/s\" node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 capacity 2 "
       "year 1999 ] ]",
       "1-2 c2000", "'year'; --column"},
      {"NODES 2\nlabel x y\np 0 0\nq 0 0\nEDGES 1\nlabel src dest weight bw delay\ne 0 1 1 1000 500\n",
       "p>q m1 d0.5 c1",
       "",
       {"delay:us=delay"}},
  });
}

TEST(Tables, EndsAreKnownByTheirWords) {
  check_networks({
      {"A-End,Z-End\np,q\n", "p-q", "-"},
      {"Start Node;End Node;Cost\np;q;2\n", "p-q m2", "-"},
      {"localDevice,localPort,remoteDevice,remotePort\np,e1,q,e2\n", "p-q", "ignored"},
      {"Router1|Router2\np|q\n", "p-q", "-"},
      {"id,router,remote router\n1,p,q\n", "p-q"},
      {"src_id,src_name,dst_id,dst_name\n1,p,2,q\n", "1-2"},
      {"site_a,router_a,site_b,router_b\nx,p,y,q\n", "!could both be the source", "--column source=site_a"},
      {"left,right\np,q\n", "p-q", "-", {"source=left", "target=right"}},
      {"left,right\np,q\n", "left-right, p-q", "there is no header"},
      {"left,right\n1,2\n2,3\n", "!no column source", "--column"},
      {"Survey of 2024,draft\n\nNode A,Node Z,km\np,q,5\n", "p-q l5", "-"},
      {"a,b\nb,c\n", "a-b, b-c"},
      {"A,B,cost\nA,B,3\nB,C,4\n", "A-B m3, B-C m4", "-"},
      {"router1,router2\nrouter2,router3\n", "router1-router2, router2-router3"},
  });
}

TEST(Tables, ListsNeedNoHeader) {
  check_networks({
      {"p q\nq r\n", "p-q, q-r"},
      {"# Directed graph, made from a to b\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n", "0-1, 1-2", "-"},
      {"% a remark\n1  2   5  # and another\n2\t3 6\n", "1-2 m5, 2-3 m6", "--column"},
      {"My test network\nfrom to length (km)\np q 5\n", "p-q l5"},
      {"New York,Los Angeles,3\nLos Angeles,Reno,4\n", "New York-Los Angeles m3, Los Angeles-Reno m4"},
      {"New York\tLos Angeles\t3\nLos Angeles\tSan Jose\t4\n",
       "New York-Los Angeles m3, Los Angeles-San Jose m4"},
      {"\"New York\" Reno 1,5\n", "New York-Reno m1.5"},
      {"p, q, 3\nq, r, 4\n", "p-q m3, q-r m4"},
      {"p;q;1,5\nq;r;2,25\n", "p-q m1.5, q-r m2.25"},
      {"p q 10 Gbps 2 ms\nq r 1 Gbps 3 ms\n", "p-q d2 c10000, q-r d3 c1000", "-"},
      {"p,q,120km\n", "p-q l120", "-"},
      {"p q 10G 1G\n", "!could both be the capacity", "--column"},
      {"p q 3 4\n", "!nothing says what", "--column"},
      {"7 p q 3\n8 q r 4\n", "p-q m3, q-r m4", "", {"source=2", "target=3", "metric=4"}},
      {"p q 3 4\nq r 5\n", "!f:2: this row has 3 cells", "", {"metric=3"}},
      {"3 2\n1 2\n2 3\n", "1-2, 2-3", "counts"},
      {"1 2\n2 3\n3 1\n", "1-2, 2-3, 3-1"},
      {"nodes 3\nLinks: 2\n1 2 5\n2 3 5\n", "1-2 m5, 2-3 m5", "counts"},
      {"3\n1 2 5\n2 3 5\n", "1-2 m5, 2-3 m5"},
      {"2 1\n1 2 5\n2 1 5\n", "1-2 m5"},
      {"5\n9\n1 2 5\n2 3 5\n", "!count"},
      {"1,2,3\n2,3,5\n3,1,4\n", "1-2 m3, 2-3 m5, 3-1 m4"},
      {"width: 3\nheight: 4\n", "!any format"},
      {"width = 3\nheight = 4\n", "!any format"},
      {"Dear diary,\nnothing of note has happened today at all\nYours truly\n", "!any format"},
  });
}

TEST(Tables, DirectionFollowsTheMajorityOrTheUser) {
  const std::string mostly = "from,to\np,q\nq,p\nq,r\nr,q\nr,s\n";
  check_networks({
      {mostly, "p-q, q-r, r>s", "2 of 3 linked pairs"},
      {mostly, "p-q, q-p, q-r, r-q, r-s", "-", {}, {.links = LinkRecords::kTwoWay}},
      {"p q 1\nq p 2\nq r 3\n", "p-q m1, q-p m2, q-r m3", "--links one-way"},
      {"p q 1\nq p 2\nq r 3\n", "p=q m1, q>r m3", "one way only", {}, {.links = LinkRecords::kOneWay}},
      {"from,to\np,q\np,q\nq,r\n", "p-q, p-q, q-r", "-"},
      {"from,to,directed\np,q,no\nq,p,no\n", "p-q, q-p", "-"},
      {R"({"directed": true, "nodes": [1, 2], "links": [{"source": 1, "target": 2}]})", "1>2", "--links"},
      {R"({"directed": true, "nodes": [1, 2], "links": [{"source": 1, "target": 2}]})",
       "1-2",
       "-",
       {},
       {.links = LinkRecords::kTwoWay}},
  });
}

TEST(Tables, AMatrixIsARecordForEachCell) {
  check_networks({
      {"from/to;A;B;C\nA;-;1,5;inf\nB;1,5;-;2\nC;inf;2;-\n", "A-B m1.5, B-C m2", "--column"},
      {"  p q r\np 0 1 0\nq 1 0 0\nr 0 0 0\n", "p-q m1, r"},
      {"Distances\n\n,p,q,r\nr,,,\nq,,,7\np,,5,\n", "q-r l7, p-q l5", "-", {"length_km=cells"}},
      {"3\n0 4 999\n4 0 2\n999 3 0\n", "0-1 m4, 1=2 m2", "999"},
      {",1,2,3\n1,0,10,0\n2,10,0,40\n3,0,40,0\n", "1-2 c10000, 2-3 c40000", "", {"capacity:gbps=cells"}},
      {"0,1,1\n1,0,0\n1,0,0\n", "0-1, 0-2", "", {"metric=none"}},
      {"\tNew York\tReno\nNew York\t0\t3\nReno\t3\t0\n", "New York-Reno m3"},
      {",A,B,C\nA,0,1,2\nB,1,0,3\n", "!no row for 'C'", "cut off"},
      {",p,q,r\np,0,1,2\nq,1,0,x\nr,2,3,0\n", "!f:3: this row does not fit"},
  });
  check_demands("cost",
                {{"Gbps,r,p,q\nq,1,0,9\np,2.5,0,\nr,0,0,0\n", "q>r=1000 p>r=2500", "", {"rate:gbps=cells"}},
                 {"0 0 999\n0 0 0\n1 0 0\n", "p>r=999 r>p=1", "from 'p' to 'r'"},
                 {"5 0 2 0 0 0 1 0 0\n", "p>r=2 r>p=1"},
                 {"0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0\n", "!matrix is of 4 routers"}});
}

TEST(Tables, AFileMayHoldSeveral) {
  const std::string rivals = "Links today\nfrom,to\np,q\n\nLinks planned\nfrom,to\np,r\n";
  check_networks({
      {"Traffic;;\nfrom;to;Gbps\np;q;2\n;;\nNodes;;\nname;lat;lon\np;0;10\nq;1,0;10\nlone;5;5\n;;\nLinks;;"
       "\nfrom;to\np;q\n",
       "p-q l111.195, lone, p>q=2000"},
      {"# nodes\nid,name\n1,p\n2,q\n\n# links\nsource,target,cost\n1,2,5\n", "p-q m5"},
      {"source,target,cost\np,q,5\n\nsource,target,traffic\nq,p,3\n", "p-q m5, q>p=3", "-"},
      {"[links]\np q 5\nq r 6\n\n[demands]\np r 3\nr p 4\n", "p-q m5, q-r m6, p>r=3 r>p=4"},
      {"INTERFACES_TABLE\nnode_object_name\tremote_node_object_name\tname\tcost\tcapacity\tcircuit_id\n"
       "p\tq\tx\t1\t10\t1\np\tq\ty\t2\t10\t2\nq\tp\ty\t2\t10\t2\nq\tp\tx\t1\t10\t1\n\n"
       "NODES_TABLE\nname\tlon\tlat\np\t10\t20\nq\t30\t40\n\nDEMANDS_"
       "TABLE\nsource\tdest\ttraffic\tname\np\tq\t7\t''\n\n"
       "RSVP_LSP_TABLE\nsource\tdest\tname\np\tq\tlsp1\n",
       "p-q m1 c10, p-q m2 c10, p>q=7"},
      {"Traffic study\nsource,target\np,q\n\n# the second site\nq,r\n\nsource,target\nr,s\n", "p-q, q-r, r-s",
       "-"},
      {"source,target\np,q\n\nq\nq,r\n", "!f:4: this row has no target"},
      {rivals, "!the links could be in 'Links today' or 'Links planned'", "--sheet"},
      {rivals, "p-r", "-", {}, {.sheets = {"links planned"}}},
      {"from,to\np,q\n", "!--sheet 'x' names no table", "", {}, {.sheets = {"x"}}},
  });
}

TEST(Tables, OneFileServesEveryFlagAndAStudy) {
  const std::string model = scratch_file(
      "model.csv",
      "Links\nwest,east,te\np,q,1\nq,r,1\np,r,5\n\nGroups\nChannel name,Source router,Member,Mbps\n"
      "tv,p,r,4\n\nLSPs\nTunnel ID,Explicit path\nt,p>r>q\n\nDemands\nfrom,to,rate\nq,p,6\n");
  const std::string flags = model + " --column source=west --column target=east --column metric=te ";
  EXPECT_EQ(figures(run_row("multicast " + flags + "--scheme p2mp --groups " + model),
                    "link_copies peak_link_load"),
            "2 4");
  EXPECT_EQ(run_row("labels " + flags + "--method none --lsps " + model)["labels_total"], Value(2));
  EXPECT_EQ(run_row("labels " + flags + "--method none --demands " + model)["peak_link_load"], Value(6));
  EXPECT_TRUE(contains(run("network " + flags).out, "te       metric"));
  const std::string study = scratch_file("columns.toml", R"(command = "multicast"
    options = { network = "model.csv", groups = "model.csv", scheme = "p2mp", column = ["source=west", "target=east", "metric=te"] }
    sweep = { links = ["two-way"] })");
  EXPECT_EQ(run_row("study " + study + " --out " + scratch_path("columns"))["link_copies"].real(), 2);
}

TEST(Tables, AnyLayoutOfARandomNetworkReadsTheSame) {
  const std::vector<std::string> headers{"", "source,target,metric", "Node A,Node Z,OSPF cost",
                                         "# u,v,weight"};
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const std::size_t size = 5 + random.below(5);
    const std::string stem = std::vector<std::string>{"", "r", "router"}[random.below(3)];
    std::vector<std::vector<std::size_t>> cost(size, std::vector<std::size_t>(size));
    std::multiset<std::string> expected;
    const auto name = [&](std::size_t router) { return stem + std::to_string(router + 1); };
    const bool both_ways = random.below(2) == 0;
    std::string list;
    for (std::size_t link = 0; link < 2 * size; ++link) {
      const std::size_t to = 1 + link % (size - 1);
      const std::size_t from = random.below(to);
      if (cost[from][to] > 0) continue;
      cost[from][to] = 1 + random.below(20);
      list += fmt::format("{},{},{}\n", name(from), name(to), cost[from][to]);
      if (both_ways) list += fmt::format("{},{},{}\n", name(to), name(from), cost[to][from] = cost[from][to]);
      expected.insert(fmt::format("{}-{} m{}", name(from), name(to), cost[from][to]));
    }
    std::string matrix;
    for (std::size_t column = 0; column < size; ++column) matrix += "," + name(column);
    for (std::size_t row = 0; row < size; ++row) {
      matrix += "\n" + name(row);
      for (const std::size_t cell : cost[row]) matrix += "," + std::to_string(cell);
    }
    const std::string counts = fmt::format("{}\n{}\n", size, expected.size());
    for (std::string text : {headers[random.below(headers.size())] + "\n" + list, counts + list, matrix}) {
      std::ranges::replace(text, ',', ",;\t| "[random.below(text.starts_with("Node") ? 4 : 5)]);
      const std::string read = describe(read_network({"f", text}, [](const std::string&) {}));
      std::multiset<std::string> found;
      for (const std::string_view link : split(read, ',')) found.emplace(trim(link));
      ASSERT_EQ(found, expected) << text;
    }
  }
}

}  // namespace
}  // namespace coppice
