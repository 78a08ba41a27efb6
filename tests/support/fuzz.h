#pragma once

#include <string>

#include "whalefarm/core/random.h"

// For tests with Fuzz in their names, which `.ci/extended fuzz` repeats.
namespace whalefarm::test {

// One more with each call, so that --gtest_repeat tries new cases.
std::uint64_t next_seed();

// What crashes, bad disks and careless copies do to a file.
std::string damaged(std::string bytes, RandomStream& random);

// What people and their programs do to text that holds numbers.
std::string mistyped(std::string text, RandomStream& random);

}  // namespace whalefarm::test
