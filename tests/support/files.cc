#include "support/files.h"

#include <cstdlib>
#include <fstream>
#include <iterator>
#include <sstream>
#include <stdexcept>

namespace whalefarm::test {

namespace fs = std::filesystem;

fs::path source_dir() { return SOURCE_DIR; }
fs::path binary_dir() { return BINARY_DIR; }
fs::path shared_dir() { return fs::path(SHARED_DIR).lexically_normal(); }

TempDir::TempDir() {
  std::string name = (fs::temp_directory_path() / "whalefarm-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot create " + name);
  path_ = name;
}

TempDir::~TempDir() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path TempDir::write(const std::string& name, const std::string& content) const {
  fs::path file = path_ / name;
  fs::create_directories(file.parent_path());
  if (!(std::ofstream(file, std::ios::binary) << content)) {
    throw std::runtime_error("cannot write " + file.string());
  }
  return file;
}

std::vector<std::vector<std::string>> read_plain_csv(const fs::path& file) {
  std::ifstream in(file);
  std::string line;
  if (!std::getline(in, line)) throw std::runtime_error("cannot read " + file.string());
  std::vector<std::vector<std::string>> rows;
  while (std::getline(in, line)) {
    if (line.ends_with('\r')) line.pop_back();
    std::istringstream cells(line + ',');
    auto& row = rows.emplace_back();
    for (std::string cell; std::getline(cells, cell, ',');) row.push_back(cell);
  }
  return rows;
}

std::vector<double> split_numbers(const std::string& text) {
  std::istringstream in(text);
  return {std::istream_iterator<double>(in), {}};
}

}  // namespace whalefarm::test
