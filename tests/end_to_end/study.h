#pragma once

#include <gmock/gmock.h>

#include "support/process.h"
#include "whalefarm/store/results.h"

namespace whalefarm::test {

using ::testing::HasSubstr;

inline const std::string kPython = "/usr/bin/python3";

inline const std::string kSmallJob = R"(runs = 4
algorithms = ["wsa-ic", "ncde"]
[[problems]]
name = ["wsaic/F6", "wsaic/F13"]
evaluations = 3000
)";

// Its objective dawdles while there is a file named "slow", so a test decides when it may end.
inline const std::string kDawdlingJob = R"(runs = 4
algorithms = ["wsa-ic"]
[[problems]]
name = "dawdler"
command = ["sh", "-c", "while read x; do [ ! -e slow ] || { : >busy; sleep 0.1; }; echo $x; done"]
bounds = [[0, 1]]
population = 4
evaluations = 3000
)";

inline std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

// A user's folder with a job.toml in it.
class Study : public ::testing::Test {
 protected:
  static Command whalefarm(Command arguments) {
    arguments.insert(arguments.begin(), program("whalefarm"));
    return arguments;
  }
  static Command job_command(Command options = {}) {
    options.insert(options.begin(), {"run", "job.toml"});
    return whalefarm(options);
  }

  void write_job(const std::string& text) const { folder_.write("job.toml", text); }
  ProcessOptions here() const { return {.directory = folder_.path()}; }
  bool has(const std::string& name) const { return exists(folder_ / name); }

  // Runs the command in the folder, and checks its exit code.
  ProcessResult expect_exit(int code, const Command& command,
                            const std::vector<std::string>& environment = {}) const {
    ProcessResult result = run(command, {.directory = folder_.path(), .environment = environment});
    EXPECT_EQ(result.exit_code, code) << result.out << result.err;
    return result;
  }
  std::string status() const { return expect_exit(0, whalefarm({"status", "results.h5"})).out; }
  Results results(const std::string& name = "results.h5") const {
    return read_results(folder_ / name);
  }

  // The files together hold just what one unbroken job gives, timings and hosts aside.
  void expect_as_unbroken(const std::vector<std::string>& files = {"results.h5"}) const {
    expect_exit(0, job_command({"-o", "unbroken.h5"}));
    EXPECT_TRUE(runs_in(files) == runs_in({"unbroken.h5"})) << files[0];
  }

  TempDir folder_;

 private:
  std::vector<std::string> runs_in(const std::vector<std::string>& files) const {
    std::vector<std::string> runs;
    for (const std::string& file : files) {
      for (RunRecord& record : results(file).runs) {
        record.seconds = 0;
        record.host.clear();
        runs.push_back(to_bytes(record));
      }
    }
    std::ranges::sort(runs);
    return runs;
  }
};

}  // namespace whalefarm::test
