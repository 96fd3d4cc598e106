#include "study/bundled.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <filesystem>

#include "support/error.hpp"
#include "support/text.hpp"

namespace coppice {
namespace {

namespace fs = std::filesystem;

/// Empty if there is none.
fs::path studies_folder() {
  std::error_code unreadable;
  const fs::path own_folder = fs::read_symlink("/proc/self/exe", unreadable).parent_path();
  // The Python module is no program, and has them beside itself.
  Dl_info library{};
  const bool is_known =
      dladdr(reinterpret_cast<void*>(&studies_folder), &library) != 0 && library.dli_fname[0] == '/';
  const fs::path library_folder = is_known ? fs::path(library.dli_fname).parent_path() : own_folder;
  for (const fs::path& folder : {library_folder / "studies", own_folder / "studies",
                                 own_folder.parent_path() / "share/coppice/studies"}) {
    if (fs::is_directory(folder, unreadable)) return folder;
  }
  return {};
}

}  // namespace

std::vector<std::string> bundled_studies() {
  std::vector<std::string> names;
  std::error_code unreadable;
  for (const fs::directory_entry& file : fs::directory_iterator(studies_folder(), unreadable)) {
    if (file.path().extension() == ".toml") names.push_back(file.path().stem().string());
  }
  std::ranges::sort(names);
  return names;
}

std::string locate_study(const std::string& name) {
  std::error_code unreadable;
  if (fs::is_regular_file(name, unreadable) || name.find('/') != std::string::npos) return name;
  const std::vector<std::string> names = bundled_studies();
  if (name == "papers" && !names.empty()) return studies_folder().string();
  if (std::ranges::count(names, name) > 0) return (studies_folder() / (name + ".toml")).string();
  if (name == "-" || names.empty() || fs::exists(name, unreadable)) return name;
  const std::string near = closest(fs::path(name).stem().string(), names);
  throw InputError("no file or bundled study named " + quote(name),
                   (near.empty() ? "the" : "did you mean " + quote(near) + "? The") + " bundled ones are " +
                       listed(names) + "; papers runs them all");
}

}  // namespace coppice
