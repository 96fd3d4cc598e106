#include "formats/lsdb/isis/listing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "support/text.hpp"

namespace coppice::lsdb {
namespace {

const auto& layouts() {
  // Junos comes before EOS, which would take its neighbours for wide ones.
  static const std::array all{frr_layout(), ios_layout(), nxos_layout(), junos_layout(), eos_layout()};
  return all;
}

/// What the first layout that knows the line makes of it.
template <class Found>
std::optional<Found> ask(std::optional<Found> (*IsisLayout::*question)(Scanner), Scanner line) {
  for (const IsisLayout& layout : layouts()) {
    if (layout.*question == nullptr) continue;
    if (auto found = (layout.*question)(line)) return found;
  }
  return std::nullopt;
}

bool take_any(IsisLayout::Phrases IsisLayout::*phrases, Scanner& line) {
  return std::ranges::any_of(layouts(), [&](const IsisLayout& layout) {
    return std::ranges::any_of(layout.*phrases, [&](std::string_view phrase) { return line.take(phrase); });
  });
}

/// Removes ".0a" or "-0a" from the end of an ID.
std::optional<std::size_t> take_byte(std::string_view& id, char mark) {
  if (id.size() < 4 || id[id.size() - 3] != mark) return std::nullopt;
  Scanner digits(id.substr(id.size() - 2));
  const auto byte = digits.hexadecimal();
  if (!byte || !digits.rest().empty()) return std::nullopt;
  id.remove_suffix(3);
  return byte;
}

/// Moves past an LSP ID and the marks around it.
std::optional<ListedLsp> take_lsp_id(Scanner& line) {
  std::string_view id = line.word("*");
  for (int marks = 0; marks < 2 && (id == "H" || id == "U" || id == "HU" || id == "UH"); ++marks)
    id = line.word("*");
  const auto fragment = take_byte(id, '-');
  const auto pseudonode = fragment ? take_byte(id, '.') : std::nullopt;
  if (!pseudonode) return std::nullopt;
  line.take("*");
  return ListedLsp{{}, std::string(id), *pseudonode, *fragment};
}

std::optional<std::size_t> level_heading(Scanner line) {
  if ((!line.take("IS-IS") && !line.take("ISIS")) || !line.seek("Level")) return std::nullopt;
  line.take("-");
  const auto level = line.number();
  line.take(")");
  const bool heads =
      line.take("Link State Database") || line.take("link-state database") || line.take("LSP ");
  return heads && (level == 1U || level == 2U) ? level : std::nullopt;
}

class ListingReader {
 public:
  explicit ListingReader(const PastedText& text) : text_(text) {}

  IsisCapture run() && {
    for (const Line& line : text_.lines) {
      read(line);
      if (!listing_) continue;
      listing_->last_line = line.number;
      if (text_.breaks_after(line)) listing_->breaks_off = true;
    }
    if (listing_) listing_->is_cut = text_.ends_abruptly;
    close();
    return std::move(capture_);
  }

 private:
  void read(const Line& line) {
    const Scanner words(line.text);
    if (read_lsp_row(line)) return;
    const auto instance = ask(&IsisLayout::instance, words);
    const auto level = level_heading(words);
    if (instance || level || is_prompt(line.text)) {
      close();
      if (!level || instance) instance_ = instance.value_or("");
      if (level) listing_ = {instance_, *level, true};
    } else if (const auto count = listing_ ? ask(&IsisLayout::count, words) : std::nullopt) {
      listing_->count = count;
      listing_->last_line = line.number;
      close();
    } else if (!read_hostname_row(words) && listing_ && !listing_->lsps.empty()) {
      read_body(line, listing_->lsps.back());
    }
  }

  bool read_lsp_row(const Line& line) {
    Scanner words(line.text);
    auto lsp = take_lsp_id(words);
    if (!lsp) return false;
    const auto row = ask(&IsisLayout::lsp, words);
    // What follows would be taken for part of the LSP above.
    if (!row && listing_ && !listing_->lsps.empty() && line.indent <= row_indent_)
      refuse(line, "the row of LSP " + quote(lsp->id()));
    if (!row) return false;
    static_cast<LspRow&>(*lsp) = *row;
    lsp->line = line.number;
    if (!listing_) listing_ = {instance_};
    listing_->lsps.push_back(std::move(*lsp));
    row_indent_ = line.indent.value_or(row_indent_);
    in_neighbour_ = false;
    awaited_ = {};
    return true;
  }

  /// A row of `show isis hostname`: a level or a star, a system ID and a name.
  bool read_hostname_row(Scanner line) {
    Scanner ahead = line;
    if (const std::string_view level = ahead.word(); level == "1" || level == "2") line = ahead;
    line.take("*");
    const std::string_view id = line.word();
    const std::string_view name = line.word();
    if (!is_system_id(id) || name.empty() || !line.rest().empty()) return false;
    capture_.hostnames[ascii_lower(id)] = name;
    return true;
  }

  void read_body(const Line& line, ListedLsp& lsp) {
    Scanner words(line.text);
    ++lsp.lines;
    if (const auto row = ask(&IsisLayout::neighbour, words)) return add_neighbour(line, *row, lsp);
    if (line.indent && *line.indent <= neighbour_indent_) in_neighbour_ = false;
    if (in_neighbour_) read_detail(line, lsp.neighbours.back().end);
    if (const auto overload = ask(&IsisLayout::overload, words)) lsp.overload = overload;
    for (const IsisLayout& layout : layouts()) {
      if (!layout.opens.empty() && words.take(layout.opens)) awaited_ = layout.closes;
    }
    if (!awaited_.empty() && words.take(awaited_)) awaited_ = {};
    if (words.take("Hostname :")) lsp.hostname = words.word();
  }

  void add_neighbour(const Line& line, NeighbourRow row, ListedLsp& lsp) {
    const auto pseudonode = take_byte(row.id, '.');
    if (!pseudonode || !row.metric) refuse(line, "this neighbour's line");
    if (row.kind == NeighbourRow::Kind::kAsBefore) {
      if (lsp.neighbours.empty()) return;
      row.kind = lsp.neighbours.back().kind;
    }
    // Its last digits may be lost, and nothing else would show that.
    if (&line == &text_.lines.back() && !text_.source.text.ends_with('\n') &&
        line.text.ends_with(" " + std::to_string(*row.metric)) && *pseudonode == 0 && lsp.pseudonode == 0)
      throw InputError(text_.at(line.number), "the file ends within a metric, so it may be cut short",
                       std::string(kIsis.commands));
    lsp.neighbours.push_back(
        {row.kind, std::string(row.id), *pseudonode, {static_cast<double>(*row.metric), line.number}});
    neighbour_indent_ = line.indent.value_or(neighbour_indent_);
    in_neighbour_ = true;
  }

  /// The first of each counts.
  void read_detail(const Line& line, LinkEnd& end) const {
    Scanner words(line.text);
    if (!end.local && take_any(&IsisLayout::local_address, words)) {
      end.local = words.address();
    } else if (!end.remote && take_any(&IsisLayout::remote_address, words)) {
      end.remote = words.address();
    } else if (!end.capacity && take_any(&IsisLayout::bandwidth, words)) {
      end.capacity = words.bandwidth();
      if (!end.capacity) refuse(line, "this bandwidth");
    }
  }

  void close() {
    if (!listing_) return;
    const bool lacks_count =
        !listing_->count && !listing_->lsps.empty() && listing_->lsps.back().ends_with_count;
    listing_->breaks_off = listing_->breaks_off || lacks_count || !awaited_.empty();
    capture_.listings.push_back(std::move(*listing_));
    listing_.reset();
    awaited_ = {};
  }

  [[noreturn]] void refuse(const Line& line, const std::string& what) const {
    throw InputError(text_.at(line.number), what + " is cut short or damaged", std::string(kIsis.commands));
  }

  const PastedText& text_;
  IsisCapture capture_;
  std::string instance_;
  std::optional<Listing> listing_;
  std::string_view awaited_;  ///< How the last line of this LSP will start.
  std::size_t row_indent_ = 0;
  std::size_t neighbour_indent_ = 0;
  bool in_neighbour_ = false;
};

}  // namespace

std::string ListedLsp::id() const { return fmt::format("{}.{:02x}-{:02x}", label, pseudonode, fragment); }

bool starts_isis(std::string_view text) {
  Scanner line(text);
  return level_heading(line) || (take_lsp_id(line) && ask(&IsisLayout::lsp, line));
}

bool is_system_id(std::string_view text) {
  return text.size() == 14 && text[4] == '.' && text[9] == '.' && std::ranges::count(text, '.') == 2 &&
         text.find_first_not_of("0123456789abcdefABCDEF.") == std::string_view::npos;
}

IsisCapture read_isis_listings(const PastedText& text) { return ListingReader(text).run(); }

}  // namespace coppice::lsdb
