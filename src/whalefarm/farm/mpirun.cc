#include "whalefarm/farm/mpirun.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

namespace whalefarm {
namespace {

std::string find_mpirun() {
  const char* chosen = std::getenv("WHALEFARM_MPIRUN");
  if (chosen != nullptr && *chosen != '\0') return chosen;
  return access(MPIRUN, X_OK) == 0 ? MPIRUN : "mpirun";
}

// Empty if the program cannot be started.
std::string version_text(std::string program) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) return {};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
  std::string option = "--version";
  char* const words[] = {program.data(), option.data(), nullptr};
  pid_t child = 0;
  const bool started = posix_spawnp(&child, words[0], &actions, nullptr, words, environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  std::string text;
  char block[4096];
  for (ssize_t size = 0; (size = read(ends[0], block, sizeof block)) > 0;) text.append(block, size);
  close(ends[0]);
  if (started) waitpid(child, nullptr, 0);
  return text;
}

// From "mpirun (Open MPI) 5.0.7", or the "mpiexec (OpenRTE) 4.1.4" of earlier ones. 0 for another.
long open_mpi_major(const std::string& version) {
  for (const std::string_view name : {"(Open MPI) ", "(OpenRTE) "}) {
    const std::size_t at = version.find(name);
    if (at != std::string::npos) return std::strtol(&version[at + name.size()], nullptr, 10);
  }
  return 0;
}

// The ranks use shared memory alone: that starts fastest, needs no ssh, and works in containers.
void add_for_open_mpi(Mpirun& mpirun) {
  mpirun.words.insert(mpirun.words.end(), {"--oversubscribe", "--bind-to", "none"});
  if (geteuid() == 0) mpirun.words.emplace_back("--allow-run-as-root");
  mpirun.defaults.emplace_back("OMPI_MCA_pml", "ob1");
}

void add_for_open_mpi_4(Mpirun& mpirun) {
  mpirun.words.emplace_back("--quiet");
  mpirun.defaults.insert(mpirun.defaults.end(),
                         {{"OMPI_MCA_btl", "self,vader"},
                          {"OMPI_MCA_btl_vader_single_copy_mechanism", "none"},
                          {"OMPI_MCA_plm", "isolated"},
                          {"OMPI_MCA_ras", "^slurm,tm,gridengine,lsf"},
                          {"OMPI_MCA_oob_tcp_if_include", "lo"}});
  // By default a user's mpiruns share one folder, and one that ends can remove it from under one
  // that is starting. mpirun creates and removes this one itself.
  std::error_code error;
  const std::filesystem::path temporary = std::filesystem::temp_directory_path(error);
  if (error || std::getenv("OMPI_MCA_orte_tmpdir_base") != nullptr) return;
  mpirun.defaults.emplace_back("OMPI_MCA_orte_top_session_dir",
                               temporary / fmt::format("ompi.{}.{}", getuid(), getpid()));
}

// Its launcher is PRRTE. Leaving out a component that does not exist is harmless, unlike asking
// for one. It looks for an ssh agent even when it has no other host to reach.
void add_for_open_mpi_5(Mpirun& mpirun) {
  mpirun.defaults.insert(mpirun.defaults.end(),
                         {{"OMPI_MCA_btl", "self,sm"},
                          {"PRTE_MCA_plm", "^slurm,tm,lsf,pals"},
                          {"PRTE_MCA_plm_ssh_agent", "false"},
                          {"PRTE_MCA_ras", "^slurm,pbs,gridengine,lsf"},
                          {"PRTE_MCA_prte_add_pid_to_session_dirname", "1"}});
}

// The launcher of MPICH, and of Intel MPI.
void add_for_hydra(Mpirun& mpirun) {
  mpirun.words.insert(mpirun.words.end(), {"-hosts", "localhost"});
  mpirun.defaults = {
      {"HYDRA_LAUNCHER", "fork"}, {"I_MPI_HYDRA_BOOTSTRAP", "fork"}, {"I_MPI_PIN", "off"}};
}

}  // namespace

Mpirun local_mpirun(int ranks) {
  Mpirun mpirun{{find_mpirun()}, {}};
  const std::string version = version_text(mpirun.words[0]);
  if (const long major = open_mpi_major(version)) {
    add_for_open_mpi(mpirun);
    major < 5 ? add_for_open_mpi_4(mpirun) : add_for_open_mpi_5(mpirun);
  } else if (version.find("HYDRA") != std::string::npos ||
             version.find("Intel(R) MPI") != std::string::npos) {
    add_for_hydra(mpirun);
  }
  mpirun.words.insert(mpirun.words.end(), {"-n", std::to_string(ranks)});
  return mpirun;
}

}  // namespace whalefarm
