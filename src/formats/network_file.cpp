#include "formats/network_file.hpp"

#include <sys/stat.h>

#include "formats/readers.hpp"
#include "network/builtin.hpp"
#include "support/text.hpp"

namespace coppice {

NetworkFile read_network(const Source& source, const Warn& warn) {
  const std::string_view text = trim(source.text);
  if (text.starts_with('{')) return read_node_link(parse_json(source).root(), warn);
  if (text.starts_with('<')) return read_graphml(parse_xml(source).root(), warn);
  return read_gml(parse_gml(source).root(), warn);
}

NetworkFile load_network(const std::string& name, const Warn& warn) {
  struct stat status {};
  const bool exists = name == "-" || stat(name.c_str(), &status) == 0;
  if (!exists || S_ISDIR(status.st_mode)) {
    if (auto network = builtin_network(name)) return {std::move(*network), "built in", {}, {}, {}};
  }
  if (!exists && name.find_first_of("/.") == std::string::npos) {
    throw InputError("no file or built-in network named " + quote(name),
                     suggest(name, builtin_network_names()));
  }
  return read_network(read_source(name, warn), warn);
}

}  // namespace coppice
