#pragma once

#include <array>
#include <string_view>

namespace whalefarm {

// As users write them and results files store them, in the order of Variable::Kind.
inline constexpr std::array<std::string_view, 4> kKindNames = {"real", "integer", "log",
                                                               "periodic"};

}  // namespace whalefarm
