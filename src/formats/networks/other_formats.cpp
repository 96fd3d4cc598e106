#include "formats/networks/other_formats.hpp"

#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace coppice {
namespace {

constexpr std::size_t kBytesExamined = std::size_t{1} << 16;
constexpr std::size_t kLinesExamined = 200;
constexpr std::size_t kLongestLine = 200;

enum class Sign : std::uint8_t {
  kTag,   ///< The first element of markup.
  kJson,  ///< A quoted text near the start of JSON.
  kLine   ///< A shell pattern for one of the first lines, in lower case and with single spaces.
};

struct OtherFormat {
  std::string_view name;
  Sign sign;
  std::string_view signatures;  ///< Between bars.
  std::string_view hint;
};

constexpr std::string_view kDatabase =
    "coppice reads a whole IS-IS or OSPF database, as text; docs/routers.md has the command for each make";
constexpr std::string_view kList = "list its links in a CSV file, with the columns source,target,metric";
constexpr std::string_view kGraphml = "export it as GraphML";
constexpr std::string_view kSheet = "save the table as .xlsx or CSV";

/// The first that matches wins.
constexpr auto kFormats = std::to_array<OtherFormat>({
    {"a draw.io diagram", Sign::kTag, "mxfile|mxgraphmodel", kList},
    {"an SVG picture", Sign::kTag, "svg", "give the file that it was drawn from"},
    {"an HTML page", Sign::kTag, "html|head|body|table|meta|div",
     "download the raw file, or save the table as CSV"},
    {"an Excel 2003 XML workbook", Sign::kTag, "workbook", kSheet},
    {"an OpenDocument file", Sign::kTag, "document", kSheet},
    {"XGMML", Sign::kTag, "graph", "export it from Cytoscape as GraphML or Cytoscape JSON"},
    {"GXL", Sign::kTag, "gxl", "convert it with Graphviz's gxl2gv"},
    {"a KML map", Sign::kTag, "kml", kList},
    {"an OpenStreetMap extract", Sign::kTag, "osm", kList},
    {"a Visio drawing", Sign::kTag, "visiodocument", kList},
    {"a Dia diagram", Sign::kTag, "diagram", kList},
    {"an EVE-NG lab", Sign::kTag, "lab", kList},
    {"a GENI RSpec", Sign::kTag, "rspec", kList},
    {"a router's NETCONF reply", Sign::kTag, "rpc-reply", kList},
    {"GeoJSON", Sign::kJson, "featurecollection|linestring", kList},
    {"a GNS3 project", Sign::kJson, "project_id|compute_id", kList},
    {"an Excalidraw drawing", Sign::kJson, "excalidraw", kList},
    {"a Jupyter notebook", Sign::kJson, "cell_type", "have it write the graph as GraphML"},
    {"Cytoscape's CX", Sign::kJson, "cxversion|numberverification", kGraphml},
    {"an IETF YANG topology", Sign::kJson, "ietf-network:networks", kList},
    {"a router's link-state database as JSON", Sign::kJson,
     "lsaage|routerlinkstates|ted|lsps|lsp|isis-database-information", kDatabase},
    {"a Matrix Market file", Sign::kLine, "%%matrixmarket *",
     "keep only its rows of entries, which are a list of links"},
    {"a DIMACS graph", Sign::kLine,
     "p edge [0-9]* [0-9]*|p col [0-9]* [0-9]*|p sp [0-9]* [0-9]*|p max [0-9]* [0-9]*|p min [0-9]* [0-9]*|"
     "p tw [0-9]* [0-9]*",
     "keep only its 'a' or 'e' lines, without that letter"},
    {"a PlantUML diagram", Sign::kLine, "@startuml*|@startnwdiag*|nwdiag {", kList},
    {"a TikZ picture", Sign::kLine, "?begin{tikzpicture}*", kList},
    {"a Tulip graph", Sign::kLine, "(tlp \"*", "export it as GML"},
    {"a LEMON graph", Sign::kLine, "@nodes", kList},
    {"a UCINET DL file", Sign::kLine, "dl n=*|dl n =*", "export it as a Pajek network"},
    {"a GDF graph", Sign::kLine, "nodedef>*", kGraphml},
    {"a TSPLIB instance", Sign::kLine, "edge_weight_type*:*", kList},
    {"an OMNeT++ NED file", Sign::kLine, "submodules:|import inet.*;|import ned.*;|* <--> *;", kList},
    {"an ns-2 Tcl script", Sign::kLine,
     "set * ?new simulator?*|$* duplex-link *|$* simplex-link *|set * ?$ns node?", kList},
    {"a Mininet script", Sign::kLine, "from mininet* import *|import mininet*|*.addlink(*", kList},
    {"a Mini-NDN topology", Sign::kLine, "[a-z]*:[a-z]* delay=[0-9]*", kList},
    {"an ns-3 program", Sign::kLine, "#include ?ns3/*", kList},
    {"a script", Sign::kLine, "#!/*|from * import *|import * as *|import networkx|def *(*):|#include <*>",
     "have it write the links as CSV, or the graph as GraphML"},
    {"a Cisco Modeling Labs topology", Sign::kLine, "node_definition: *", kList},
    {"a netlab topology", Sign::kLine,
     "provider: clab|provider: libvirt|defaults.device: *|defaults:|module: [[]*|nodes: [[]*",
     "'netlab create -p clab' writes a containerlab file, which coppice reads"},
    {"the top of a router's IS-IS database", Sign::kLine, "lspid *seq*|lsp id *seq*", kDatabase},
    {"the top of a router's OSPF database", Sign::kLine, "ospf* router with id*", kDatabase},
    {"a router's 'show' output", Sign::kLine,
     "[a-z]*[#>]show *|[a-z]*[#>] show *|[a-z]*[#>]sh *|[a-z]*[#>] sh *|capability codes:*|*= putty log *",
     kDatabase},
    {"a router's configuration", Sign::kLine,
     "building configuration*|frr version *|router ospf [0-9]*|ip address [0-9]*.*.*.*|set interfaces *|"
     "set protocols *|interfaces {",
     kList},
    {"a Mermaid diagram", Sign::kLine,
     "```mermaid|flowchart [tblr][dbtlr]*|graph t[db]|graph [lr][lr]|graph bt|graph [tblr][dbtlr];*", kList},
    {"YAML other than containerlab's", Sign::kLine, "- [a-z]*: *|- {*:*}|apiversion: *", kList},
});

/// Without the comments of a list, which may say anything.
std::vector<std::string> first_lines(std::string_view head) {
  std::vector<std::string> lines;
  for (const std::string_view whole : split(head, '\n')) {
    if (lines.size() == kLinesExamined) break;
    std::string& line = lines.emplace_back();
    for (const char c : trim(whole.substr(0, kLongestLine))) {
      if ((c != ' ' && c != '\t') || !line.ends_with(' ')) line += c == '\t' ? ' ' : c;
    }
    if (line.starts_with('#') && !line.starts_with("#!") && !line.starts_with("#include")) line.clear();
  }
  return lines;
}

}  // namespace

std::string first_tag(std::string_view text) {
  text = trim(text);
  if (!text.starts_with('<')) return "";
  while (text.starts_with("<?") || text.starts_with("<!")) {
    const std::size_t end = text.starts_with("<!--") ? text.find("-->") : 1;
    text.remove_prefix(std::min(text.find('<', end), text.size()));
  }
  const std::string_view name = text.substr(0, text.find_first_of(" \t\n/>"));
  return ascii_lower(name.substr(name.find_last_of("<:") + 1));
}

std::optional<InputError> other_format(const Source& source) {
  const std::string head = ascii_lower(std::string_view(source.text).substr(0, kBytesExamined));
  const std::string tag = first_tag(source.text);
  const bool is_json = trim(head).starts_with('{') ||
                       (trim(head).starts_with('[') && trim(trim(head).substr(1)).starts_with('{'));
  const Sign sign = !tag.empty() ? Sign::kTag : is_json ? Sign::kJson : Sign::kLine;
  const std::vector<std::string> lines = first_lines(head);
  for (const OtherFormat& format : kFormats) {
    if (format.sign != sign) continue;
    for (const std::string_view signature : split(format.signatures, '|')) {
      const std::string pattern(signature);
      const auto line =
          sign != Sign::kLine ? lines.begin() : std::ranges::find_if(lines, [&](const std::string& each) {
            return fnmatch(pattern.c_str(), each.c_str(), 0) == 0;
          });
      if (line == lines.end() || (sign == Sign::kTag && signature != tag) ||
          (sign == Sign::kJson && head.find('"' + pattern + '"') == std::string::npos))
        continue;
      return InputError(source.at(static_cast<std::size_t>(line - lines.begin()) + 1),
                        fmt::format("this looks like {}, which coppice does not read", format.name),
                        std::string(format.hint));
    }
  }
  return std::nullopt;
}

}  // namespace coppice
