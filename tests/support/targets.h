#pragma once

#include <string>

#include "whalefarm/simd/target.h"

namespace whalefarm::test {

// Switches to a SIMD target until the end of the scope.
class ScopedTarget {
 public:
  explicit ScopedTarget(const std::string& name) : before_(simd::current_target()) {
    simd::use_target(name);
  }
  ScopedTarget(const ScopedTarget&) = delete;
  ScopedTarget& operator=(const ScopedTarget&) = delete;
  ~ScopedTarget() { simd::use_target(before_); }

 private:
  std::string before_;
};

}  // namespace whalefarm::test
