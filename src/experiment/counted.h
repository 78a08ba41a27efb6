#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace whalefarm {

// For example "1 run" or "2 runs".
inline std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace whalefarm
