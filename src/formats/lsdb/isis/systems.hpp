// Which router an LSP or a neighbour entry means. Routers print names in place of system IDs, cut some to 14
// characters, and may have given two routers one name.
#pragma once
#include <map>
#include <span>
#include <string>
#include <vector>

#include "formats/lsdb/isis/listing.hpp"

namespace coppice::lsdb {

struct System {
  std::string id;  ///< Its system ID, if the capture gives that, or else its name.
  std::string name;
  bool has_system_id = false;
};

class Systems {
 public:
  /// `listings` are of one instance. Notes in `domain` if two routers cannot be told apart.
  Systems(std::span<const Listing* const> listings, const std::map<std::string, std::string>& hostnames,
          const Source& source, Domain& domain);

  [[nodiscard]] const System& operator[](std::size_t system) const { return systems_[system]; }
  [[nodiscard]] std::size_t size() const { return systems_.size(); }
  /// Nothing for an LSP whose cut name could mean several.
  [[nodiscard]] std::optional<std::size_t> owner(const ListedLsp& lsp) const;
  /// All that a neighbour entry could mean.
  [[nodiscard]] std::span<const std::size_t> called(const std::string& word) const;

 private:
  /// The LSPs of one router, which a listing has together and in order.
  using Run = std::span<const ListedLsp>;

  std::size_t add(Run run, const std::string& hostname);
  void alias(const std::string& word, std::size_t system);

  std::map<std::string, std::string> ids_;  ///< By hostname.
  std::vector<System> systems_;
  std::map<std::string, std::size_t> positions_;  ///< By id.
  std::map<std::string, std::vector<std::size_t>> aliases_;
  std::map<const ListedLsp*, std::size_t> owners_;
};

}  // namespace coppice::lsdb
