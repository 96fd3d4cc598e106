// DOT, GEXF, Cytoscape, containerlab, BRITE, Pajek, TOTEM, ndnSIM and NetworkX's edge lists, as different
// people and tools write them.
#include <thread>

#include "harness/read_text.hpp"

namespace coppice {
namespace {

std::string sample(const std::string& name) { return read_file("tests/samples/" + name); }
std::string links(const std::string& text) { return TextRead(text).links(); }

std::string repeated(const std::string& pattern, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += fmt::format(fmt::runtime(pattern), i);
  return text;
}

TEST(GraphFormats, ReadTheirSamples) {
  EXPECT_EQ(links(sample("ring.dot")),
            "Natal-Recife m4 3ms c10000, Belém-Natal m1.5 c10000, Belém-Manaus m1.5 c10000, Recife-Manaus m7 "
            "c10000");
  EXPECT_EQ(links(sample("ring.gexf")),
            "Belém-Natal m1.5 1550km, Natal-Recife m2 900km, Recife-Belém m2 900km");
  EXPECT_EQ(links(sample("pair.cyjs")), "A-B c40000");
  EXPECT_EQ(links(sample("pair.clab.yml")), "A-B m20, A-B");
  EXPECT_EQ(links(sample("pair.brite")), "1-0 50km 0.167ms c622");
  EXPECT_EQ(links(sample("star.net")), "São Luís-Natal m2.5, 3-São Luís / m1, São Luís-4 m4");
  EXPECT_EQ(links(sample("pair.totem.xml")), "A-B m10 0.75ms c2500 / m30 0.75ms c2500");
  EXPECT_EQ(links(sample("pair.ndnsim")), "A-B m5 2ms c100");
  EXPECT_EQ(links(sample("ring.edgelist")), "Belém-Natal m1.5 1550km, Natal-Recife m2, Recife-Belém m2");
  EXPECT_EQ(links(sample("yed.gml")), "A-B m5 3ms c1000");
}

TEST(GraphFormats, ThatCloseThemselvesAreRefusedWhereverTheyAreCut) {
  for (const char* name : {"ring.dot", "ring.gexf", "pair.cyjs", "pair.totem.xml"}) {
    const std::string whole = sample(name);
    for (std::size_t size = 1; size + 1 < whole.size(); ++size)
      EXPECT_THROW(TextRead(whole.substr(0, size)), InputError) << name << " at " << size;
  }
}

TEST(GraphFormats, LeaveListsOfRoutersWithTheirKeywordsAlone) {
  EXPECT_EQ(links("graph a\nrouter link\n"), "graph-a, router-link");
  EXPECT_EQ(links("router,link\nlink,graph\ngraph,digraph\n"), "router-link, link-graph, graph-digraph");
  EXPECT_EQ(links("strict graph\ntopology p\n"), "strict-graph, topology-p");
  EXPECT_EQ(links("source,target,note\na,b,{'x': 1}\n"), "a-b");
  EXPECT_EQ(links("r1# show isis database\nsource,target\na,b\n"), "a-b");
  EXPECT_EQ(links("# from mininet import it\na b\nb c\n"), "a-b, b-c");
}

TEST(Dot, FollowsGraphvizOnDefaultsSubgraphsAndStrictness) {
  EXPECT_EQ(links("strict graph { a -- b [cost=1]; b -- a [cost=2] }"), "a-b m2");
  EXPECT_EQ(links("GRAPH g{a--b{edge[bw=\"1G\"]b--c}c--a}"), "a-b, b-c c1000, c-a");
  EXPECT_EQ(links("graph { {a b} -- {c d} }"), "a-c, a-d, b-c, b-d");
  EXPECT_EQ(links("graph { subgraph s {a b} c -- subgraph s {} }"), "c-a, c-b");
  EXPECT_EQ(links("# 1 \"x\"\ngraph { graph [rankdir=LR]; a, b -- c:\"eth0\":n [latency_us=250] }"),
            "a-c 0.25ms, b-c 0.25ms");
  EXPECT_EQ(links("graph { edge [key=1]; a -- b [key=0]; a -- b [key=1]; a -- b [key=0, weight=3] }"),
            "a-b m3, a-b");
}

TEST(Dot, KeepsNamesWhole) {
  EXPECT_EQ(
      links("graph { pe-1 -- 10.0.0.1 [speed=10Gbps]; \"%1\" -- _x -- \"say \\\"hi\\\"\" -- \"node\" }"),
      "pe-1-10.0.0.1 c10000, %1-_x, _x-say \"hi\", say \"hi\"-node");
  EXPECT_EQ(
      TextRead(R"(graph { node [label="\N"]; a; b [label="core\n10.0.0.1"]; c [shape=record, label="<p> 1|2"]
    d [label=<<table><tr><td>R&amp;D</td><td>lab</td></tr></table>>]; "e\\" })")
          .routers(),
      "a core c R&D e\\\\");
}

TEST(Dot, PairsArrowsAsGraphMlDoes) {
  const TextRead drawn("digraph { a -> b -> c }");
  EXPECT_EQ(drawn.links(), "a-b, b-c");
  EXPECT_TRUE(drawn.warns("--links"));
  EXPECT_EQ(links("digraph { a -> b [cost=1]; b -> a [cost=2]; b -> c [dir=back]; c -> d [dir=both]; d -> e "
                  "[arrowhead=none] }"),
            "a-b m1 / m2, c>b, c-d, d-e");
}

TEST(Dot, IgnoresWhatOnlySetsTheLook) {
  const TextRead read(
      "graph { a [pos=\"8.5,47.3\", width=2]; b [pos=\"9.1,48.7\"]; gap [style=invis]\n"
      "a -- b [penwidth=3, minlen=2, color=3]; b -- gap [style=invis] }");
  EXPECT_EQ(read.routers() + ": " + read.links(), "a b: a-b");
  EXPECT_EQ(read.warnings, "f: 1 invisible line ignored\n");
}

TEST(Dot, NamesTheLineOfAnError) {
  expect_text_refused("graph {\n# 70\n a -- b\n a -> c\n}", {"input:4", "digraph"});
  expect_text_refused("graph {\n a [label=\"x\ny\"]\n a -- b [cost=-1]\n\n c -- d }",
                      {"input:4", "negative"});
  expect_text_refused("graph {\n a -- \"b\n}", {"input:2", "never closed"});
  expect_text_refused("graph { a }\n b -- c }", {"input:2"});
  EXPECT_TRUE(TextRead("graph { a -- b } graph { c }").warns("first graph"));
}

TEST(Dot, RefusesWhatWouldGrowWithoutBound) {
  const std::string many = repeated("n{} ", 2000);
  expect_text_refused("graph { {" + many + "} -- {" + many + "} }", {"limit", "links"});
  expect_text_refused("graph { subgraph s {" + many + "} subgraph s {} -- subgraph s {} }", {"limit"});
  expect_text_refused("graph " + std::string(5000, '{'), {"nesting"});
  expect_text_refused("graph { " + repeated("n{} -- ", 3000) + "z }", {"limit", "chain"});
  expect_text_refused(
      "graph { {" + many + "} -- {" + repeated("m{} ", 100) + "} [" + repeated("k{}=1 ", 900) + "] }",
      {"limit"});
  EXPECT_EQ(TextRead("graph { " + repeated("n{} -- ", 2000) + "z }").network.links.size(), 2000U);
  EXPECT_EQ(links("graph { a -- b [tooltip=\"" + std::string(100'000, 'x') + "\"] }"), "a-b");
}

TEST(Dot, IsReadByManyThreadsAtOnce) {
  std::vector<std::jthread> threads;
  for (int thread = 0; thread < 4; ++thread) {
    threads.emplace_back([thread] {
      for (int i = 0; i < 50; ++i)
        EXPECT_EQ(links(fmt::format("graph {{ a -- b [cost={}] }}", thread)), fmt::format("a-b m{}", thread));
    });
  }
}

TEST(Gexf, IsDirectedOnlyWhereItSaysSo) {
  const TextRead read(R"(<gexf><graph defaultedgetype="directed">
    <attributes class="node"><attribute id="0" title="role"/></attributes>
    <attributes class="edge"><attribute id="0" title="LinkBandwidth_Gbps"/><attribute id="1" title="age"/></attributes>
    <nodes><node id="a" pid="site"><attvalues><attvalue for="0" value="PE"/></attvalues></node>
      <node id="site"/><node id="b"/><node id="c"/></nodes>
    <edges><edge source="a" target="b"><attvalues><attvalue for="0" value="2"/><attvalue for="1" value="9"/></attvalues></edge>
      <edge source="b" target="a"/><edge source="b" target="c"/><edge source="c" target="a" type="undirected"/></edges>
    </graph></gexf>)");
  EXPECT_EQ(read.routers() + ": " + read.links(), "a b c: a-b c2000 /, b>c, c-a");
  EXPECT_EQ(read.network.routers[0].role, Role::kEdge);
  EXPECT_TRUE(read.warns("'age'") && read.warns("--links"));
}

TEST(Cytoscape, ReadsEachLayout) {
  const std::string nodes = R"({"data": {"id": "a"}}, {"data": {"id": "b"}})";
  const std::string edge = R"({"data": {"source": "a", "target": "b", "IGP metric": 4}})";
  for (const char* layout :
       {R"([{0}, {1}])", R"({{"elements": [{1}, {0}]}})", R"({{"nodes": [{0}], "edges": [{1}]}})",
        R"({{"data": [], "directed": false, "elements": {{"nodes": [{0}], "edges": [{1}]}}}})"})
    EXPECT_EQ(links(fmt::format(fmt::runtime(layout), nodes, edge)), "a-b m4") << layout;
  EXPECT_EQ(links(R"({"directed": true, "elements": [)" + nodes + "," + edge + "]}"), "a>b m4");
  EXPECT_EQ(TextRead(sample("pair.cyjs")).routers(), "A B");
  EXPECT_EQ(
      links(R"({"nodes": [{"id": "a", "data": {"id": 1}}, "b"], "edges": [{"source": "a", "target": "b"}]})"),
      "a-b");
}

TEST(Containerlab, ReadsBothFormsOfLinkAndLeavesOutTheHost) {
  const TextRead read(R"(---
name: fabric
mgmt: {network: lab}
x-fast: &fast
  labels: {speed: 100G}
topology:
  kinds:
    linux: {image: alpine}
  nodes:
    spine:
    "leaf-1": {}
    7:
  links:
  - <<: *fast
    endpoints:
    - spine:e1-1
    - 'leaf-1:Ethernet1/1'
    mtu: 9000
  - {type: veth, endpoints: [{node: 7, interface: eth1}, {node: spine, interface: e1-2}]}
  - {type: macvlan, endpoint: {node: spine, interface: e1-3}, host-interface: eno1}
  - endpoints: ["mgmt-net:x", "spine:e1-4"]
)");
  EXPECT_EQ(read.links(), "spine-leaf-1 c100000, 7-spine");
  EXPECT_TRUE(read.warns("2 links to the host")) << read.warnings;
}

TEST(Containerlab, RefusesBadLinksAndEndlessAliases) {
  const std::string start = "topology:\n  nodes: {a: , b: }\n  links:\n";
  expect_text_refused(start + "  - endpoints: [a:1, c:1]\n", {"input:4", "'c'"});
  expect_text_refused(start + "  - endpoints:\n    - a:1\n", {"input:4", "two endpoints"});
  expect_text_refused(start + "  - endpoints: [a:1, b:1", {"input:4", "cut off"});
  expect_text_refused(start + "x: &x [*x]\n", {"nesting"});
  expect_text_refused(start + "x: &x {<<: *x}\n", {"nesting"});
  expect_text_refused(start + "x: " + std::string(5000, '[') + std::string(5000, ']'), {"nesting"});
  std::string laughs = start + "k0: &k0 [ha]\n";
  for (int i = 1; i < 40; ++i) laughs += fmt::format("k{0}: &k{0} [*k{1}, *k{1}]\n", i, i - 1);
  expect_text_refused(laughs, {"aliases", "limit"});
}

TEST(Brite, ReadsBothGeneratorsAndChecksItsCounts) {
  EXPECT_EQ(
      links("Topology: ( 2 Nodes, 1 Edges )\nModel ( 3 ): 2 1000\n\nNodes: (2)\n0 1.00 2.00 1 1 0 AS_NODE\n"
            "1 4.00 6.00 1 1 1 AS_NODE\n\nEdges: (1):\n0 0 1 5.00 -1.00 10.00 0 1 E_AS U\n"),
      "0-1 5km c10");
  const std::string whole = sample("pair.brite");
  expect_text_refused(replaced(whole, "Edges: ( 1", "Edges: ( 2"), {"input:9", "count"});
  expect_text_refused(replaced(whole, "Nodes: ( 2", "Nodes: ( 3"), {"input:8", "count"});
  expect_text_refused(whole + "1 0 1 5 1 1 -1 -1 E_RT U\n", {"input:10", "count"});
  expect_text_refused(replaced(whole, "Edges: ( 1", "Edges: ( 2") + "1 0 1 5 1 62", {"input:10"});
}

TEST(Pajek, ReadsEachKindOfSection) {
  EXPECT_EQ(links("*vertices 3\n*arcs\n1 2 5\n2 1 6\n2 3 1\n"), "1-2 m5 / m6, 2>3 m1");
  EXPECT_EQ(links("*Vertices 3\n3 \"c c\"\n*Arcs\n*Edgeslist\n1 2 3\n"), "1-2, 1-c c");
  EXPECT_EQ(links("*vertices 2\n1 a 0.0 0.0 ellipse\n2 b 0.0 0.0 ellipse\n*edges\n1 2 1.0 capacity \"10 "
                  "Gbps\" w 3\n"),
            "a-b m1 c10000");
  EXPECT_EQ(links("*Vertices 3 1\n*Matrix\n2 3\n"), "1-2 m2, 1-3 m3");
  EXPECT_EQ(links("*Vertices 2\n*Edges :1 \"fibre\"\n1 2\n*Partition p\n*Vertices 2\n1\n1\n"), "1-2");
  EXPECT_EQ(TextRead("*Vertices 2\n*Edges\n1 2 80\n", {"length_km=weight"}).links(), "1-2 80km");
  expect_text_refused("*Vertices 2\n*Edges\n1 3\n", {"input:3", "1 to 2"});
  expect_text_refused("*Vertices 2\n1 a\n", {"input:2", "cut off"});
  expect_text_refused("*Vertices 2\n*Matrix\n0 1\n1", {"input:4", "cut off"});
}

TEST(Totem, LeavesOutWhatIsDownAndChecksItsUnits) {
  const std::string whole = sample("pair.totem.xml");
  EXPECT_EQ(links(replaced(whole, "<link id=\"ba\"><from", "<link id=\"ba\"><status>DOWN</status><from")),
            "A>B m10 0.75ms c2500");
  expect_text_refused(replaced(whole, "gbps", "erlangs"), {"input:2", "erlangs"});
  expect_text_refused(replaced(whole, "\"ab\"><static", "\"ac\"><static"), {"input:11", "'ac'"});
}

TEST(Totem, ReadsATrafficMatrixAsDemands) {
  const std::string copy = scratch_path("totem.json");
  run_json("network tests/samples/ring.graphml --demands tests/samples/ring.traffic.xml --write " + copy);
  EXPECT_EQ(load_network(copy, [](const std::string&) {}).demands.at(0).rate, 2.5);
  expect_refusal("network tests/samples/ring.traffic.xml", 2, {"--demands"});
  expect_refusal("network tests/samples/pair.totem.xml --demands tests/samples/ring.traffic.xml", 2,
                 {"traffic.xml:3", "Belém"});
}

TEST(NdnSim, TakesFewerOrMoreColumns) {
  const std::string routers =
      "# a line\n\nrouter\n\na\tLeeds\t53.8\t-1.5\t0\nb York 53.9 -1.1 0\nc\n\nlink\n# from to\n";
  EXPECT_EQ(links(routers + "a b 1Gbps 1 500us 100 ns3::RateErrorModel,ErrorRate=0.1\nb c 64kbps 7 # slow\n"),
            "a-b m1 0.5ms c1000, b-c m7 c0.064");
  EXPECT_TRUE(TextRead(routers + "a b 1Mbps 1 1ms\nb a 1Mbps 1 1ms\n").warns("--links"));
  expect_text_refused(routers + "a b 1Mbps 1 1ms\nb c 1Mbps 1", {"input:12", "cut off"});
  expect_text_refused(routers + "a d 1Mbps 1 1ms\n", {"input:11", "'d'"});
  expect_text_refused("router\na NA 1 1\nb NA 1 2\n", {"input:3", "cut off"});
}

TEST(EdgeList, TakesAnyDelimiterAndTuples) {
  EXPECT_EQ(links("# made by a script\n0 1 {}\n1 2 {}\n"), "0-1, 1-2");
  EXPECT_EQ(links("New York,St John's,{'delay': '4ms', 'note': \"it's: {\"}\n"), "New York-St John's 4ms");
  EXPECT_EQ(links("(0, 0) (0, 1) {'capacity': 10, 'weight': nan}\n"), "(0, 0)-(0, 1) c10");
  EXPECT_EQ(links("a\tb\t{'weight': 1}\nb\ta\t{'weight': 2}\n"), "a-b m1 / m2");
  expect_text_refused("a b {}\nb c {'weight': 3", {"input:2", "cut off"});
  expect_text_refused("New York Boston {}\n", {"input:1", "delimiter"});
}

TEST(Json, NanIsMissingInANetworkButNotInAPlan) {
  const std::string text =
      R"({"nodes": [{"id": "NaN\"", "name": NaN, "lat": NaN}, {"id": "b", "big": -Infinity}], /* " */
    "links": [{"source": "NaN\"", "target": "b", "delay": NaN, "weight": 2}]})";
  EXPECT_EQ(links(text), "NaN\"-b m2");
  expect_text_refused(replaced(text, "2}", "Infinity}"), {"input:2", "finite"});
  expect_refusal("verify " + scratch_file("plan.json", R"({"format": "coppice-plan", "version": NaN})"), 2,
                 {"NaN"});
}

TEST(OtherFormats, AreRefusedByName) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"draw.io", "<mxfile host=\"x\"><diagram/></mxfile>"},
      {"SVG", "<?xml version=\"1.0\"?>\n<!-- <a> -->\n<svg/>"},
      {"HTML", "<!DOCTYPE html>\n<html><p>one<br>two"},
      {"Excel 2003", "<ss:Workbook/>"},
      {"XGMML", "<graph label=\"x\"><node id=\"1\"/></graph>"},
      {"KML", "<kml/>"},
      {"GeoJSON", R"({"type": "FeatureCollection", "features": []})"},
      {"GNS3", R"({"project_id": "1", "topology": {"nodes": []}})"},
      {"Mermaid", "graph LR\n  a --> b\n  b --- c\n"},
      {"Mermaid", "graph TD\n  a-->b\n"},
      {"PlantUML", "@startuml\na --> b\n@enduml\n"},
      {"netlab", "provider: clab\nnodes: [a, b]\nlinks: [a-b]\n"},
      {"Mininet", "#!/usr/bin/python\nfrom mininet.topo import Topo\n"},
      {"script", "import networkx as nx\ng = nx.Graph()\n"},
      {"NED", "// Two hosts\nnetwork Pair {\n  submodules:\n  a: Host;\n}\n"},
      {"ns-2", "set ns [new Simulator]\nset a [$ns node]\n"},
      {"Matrix Market", "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 5\n"},
      {"DIMACS", "c roads\np sp 2 1\na 1 2 5\n"},
      {"OSPF", "r1#show ip ospf database\n\n  OSPF Router with ID (192.0.2.1)\n"},
      {"'show'", "r1#show lldp neighbors\nr2 Gi0/1 120\n"}};
  for (const auto& [name, text] : cases) expect_text_refused(text, {"input:", name, "does not read"});
}

}  // namespace
}  // namespace coppice
