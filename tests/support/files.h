#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <vector>

namespace whalefarm::test {

std::filesystem::path source_dir();
std::filesystem::path binary_dir();
// Holds the published data and reference values, which are not part of the repository.
std::filesystem::path shared_dir();

// A fresh folder, removed with everything in it at the end of the test.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  // Creates the file and its folders, and returns its path.
  std::filesystem::path write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path path_;
};

// The rows below the header of a CSV file that has no quoted cells.
std::vector<std::vector<std::string>> read_plain_csv(const std::filesystem::path& file);
std::vector<double> split_numbers(const std::string& text);

}  // namespace whalefarm::test

// Skips a test that lacks its outside material, except in CI, where that is a failure.
#define REQUIRE_OR_SKIP(condition, reason)     \
  if (!(condition)) {                          \
    if (std::getenv("CI")) FAIL() << (reason); \
    GTEST_SKIP() << (reason);                  \
  }

#define REQUIRE_SHARED_DATA()                                                        \
  REQUIRE_OR_SKIP(std::filesystem::exists(::whalefarm::test::shared_dir() / "data"), \
                  "needs the published data: set WHALEFARM_SHARED_DIR")

// Expects `statement` to throw `type` with `text` in its message.
#define EXPECT_THROW_WITH(statement, type, text)                                   \
  try {                                                                            \
    statement;                                                                     \
    ADD_FAILURE() << "nothing was thrown";                                         \
  } catch (const type& thrown) {                                                   \
    EXPECT_PRED_FORMAT2(::testing::IsSubstring, std::string(text), thrown.what()); \
  }
