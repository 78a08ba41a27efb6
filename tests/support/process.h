#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "support/files.h"

namespace whalefarm::test {

using Command = std::vector<std::string>;

struct ProcessOptions {
  std::filesystem::path directory{};       // Where it runs; by default, where the test does.
  std::string input{};                     // Its standard input.
  std::vector<std::string> environment{};  // Additions, each as NAME=value.
};

struct ProcessResult {
  int exit_code = 0;  // 128 plus the signal, if one ended it.
  std::string out;
  std::string err;
};

// A command that runs in the background, with no shell. It is killed with the object.
class Process {
 public:
  explicit Process(const Command& command, const ProcessOptions& options = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  void signal(int number) const;
  // What it has written to standard error so far.
  std::string err() const;
  ProcessResult wait();

 private:
  TempDir streams_;
  pid_t id_ = -1;
};

ProcessResult run(const Command& command, const ProcessOptions& options = {});

// The path of a program in the build's bin/, such as "whalefarm".
std::string program(const std::string& name);
// The command under mpirun, with what that needs as root and on few cores.
Command with_mpirun(int ranks, const Command& command);

// Polls until `condition` holds. Returns false if it still does not after a minute.
bool eventually(const std::function<bool()>& condition);
std::string read_file(const std::filesystem::path& file);

}  // namespace whalefarm::test
