#include "support/fuzz.h"

#include <string_view>

#include "whalefarm/core/archive.h"

namespace whalefarm::test {

std::uint64_t next_seed() {
  static std::uint64_t seed = 0;
  return ++seed;
}

std::string damaged(std::string bytes, RandomStream& random) {
  for (std::size_t blows = 1 + random.below(4); blows > 0 && !bytes.empty(); --blows) {
    const std::size_t at = random.below(bytes.size());
    const std::size_t length = 1 + random.below(std::size_t{1} << random.below(11));
    const std::string elsewhere = bytes.substr(random.below(bytes.size()), length);
    const std::string replacements[] = {
        {},
        std::string(length, '\0'),
        std::string(length, '\xff'),
        elsewhere,
        "\x89WFJ",
        to_bytes(random.bits()),
        std::string(1, static_cast<char>(bytes[at] ^ 1 << random.below(8)))};
    const std::string& replacement = replacements[random.below(std::size(replacements))];
    const std::size_t removed[] = {0, length, replacement.size(), replacement.size(), bytes.size()};
    bytes.replace(at, removed[random.below(std::size(removed))], replacement);
  }
  return bytes;
}

std::string mistyped(std::string text, RandomStream& random) {
  constexpr std::string_view kKeys = "0123456789 \t\r\n,;.-+edx=@#\"{}\xff";
  const std::string words[] = {"nan",    "-inf",   "1e999",
                               "1e-999", "e30",    "18446744073709551616",
                               "\u2212", "\uFEFF", std::string(1, '\0')};
  for (std::size_t slips = 1 + random.below(3); slips > 0; --slips) {
    const std::string typed = random.below(4) == 0
                                  ? words[random.below(std::size(words))]
                                  : std::string(kKeys.substr(random.below(kKeys.size() + 1), 1));
    const std::size_t at = random.below(text.size() + 1);
    text.replace(at, random.below(3), typed);
  }
  return random.below(8) == 0 ? damaged(text, random) : text;
}

}  // namespace whalefarm::test
