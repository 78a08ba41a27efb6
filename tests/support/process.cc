#include "support/process.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>

#include "support/files.h"

namespace whalefarm::test {
namespace {

constexpr int kCannotStart = 127;

void redirect(int stream, const std::filesystem::path& file, int flags) {
  const int opened = open(file.c_str(), flags | O_CLOEXEC);
  if (opened < 0 || dup2(opened, stream) < 0) _exit(kCannotStart);
}

[[noreturn]] void become(Command command, ProcessOptions options, const TempDir& streams) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  setpgid(0, 0);
  // A shell starts background jobs with this ignored, and that would be inherited.
  std::signal(SIGINT, SIG_DFL);
  redirect(STDIN_FILENO, streams / "in", O_RDONLY);
  redirect(STDOUT_FILENO, streams / "out", O_WRONLY | O_APPEND);
  redirect(STDERR_FILENO, streams / "err", O_WRONLY | O_APPEND);
  if (!options.directory.empty() && chdir(options.directory.c_str()) != 0) _exit(kCannotStart);
  // An mpirun that ends removes the shared session folder from under one that is starting.
  setenv("OMPI_MCA_orte_tmpdir_base", streams.path().c_str(), 1);
  for (std::string& setting : options.environment) putenv(setting.data());
  std::vector<char*> arguments;
  for (std::string& argument : command) arguments.push_back(argument.data());
  arguments.push_back(nullptr);
  execvp(arguments[0], arguments.data());
  perror(arguments[0]);
  _exit(kCannotStart);
}

}  // namespace

Process::Process(const Command& command, const ProcessOptions& options) {
  streams_.write("in", options.input);
  streams_.write("out", "");
  streams_.write("err", "");
  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot fork");
  if (id_ == 0) become(command, options, streams_);
}

Process::~Process() {
  if (id_ <= 0) return;
  kill(-id_, SIGKILL);
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::signal(int number) const {
  if (id_ > 0) kill(id_, number);
}

std::string Process::err() const { return read_file(streams_ / "err"); }

ProcessResult Process::wait() {
  int status = 0;
  if (id_ <= 0 || waitpid(id_, &status, 0) != id_) throw std::runtime_error("nothing to wait for");
  id_ = -1;
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(streams_ / "out"), err()};
}

ProcessResult run(const Command& command, const ProcessOptions& options) {
  return Process(command, options).wait();
}

std::string program(const std::string& name) { return (binary_dir() / "bin" / name).string(); }

Command with_mpirun(int ranks, const Command& command) {
  Command full = {source_dir() / "tests/support/mpirun.sh", "-n", std::to_string(ranks)};
  full.insert(full.end(), command.begin(), command.end());
  return full;
}

bool eventually(const std::function<bool()>& condition) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return true;
}

std::string read_file(const std::filesystem::path& file) {
  std::ostringstream text;
  text << std::ifstream(file, std::ios::binary).rdbuf();
  return text.str();
}

}  // namespace whalefarm::test
