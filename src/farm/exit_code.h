#pragma once

#include <functional>

#include "whalefarm/core/error.h"

namespace whalefarm {

inline constexpr int kExitComplete = 0;
inline constexpr int kExitFailure = 1;   // Some runs failed, or a read or a write did.
inline constexpr int kExitBadInput = 2;  // Nothing was written.
inline constexpr int kExitStopped = 75;  // EX_TEMPFAIL: run the same command again.

// Returns what `action` does, or else prints its exception and returns the exit code for that.
int reporting_errors(const std::function<int()>& action);
// For a mistake that every copy under a launcher finds, before MPI is up: only the first prints it.
int refuse_once(const InputError& error);

}  // namespace whalefarm
