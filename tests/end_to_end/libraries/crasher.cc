#include <csignal>

#include "whalefarm/algorithms/plugin.h"

namespace {

std::unique_ptr<whalefarm::Algorithm> crash(const whalefarm::Options& /*options*/,
                                            const whalefarm::Search& /*search*/) {
  std::raise(SIGSEGV);
  return nullptr;
}

}  // namespace

WHALEFARM_PLUGIN({.name = "crasher", .summary = "", .options = {}, .make = crash})
