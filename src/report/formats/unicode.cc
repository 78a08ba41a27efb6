#include "whalefarm/report/formats/unicode.h"

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <iterator>

namespace whalefarm::report {
namespace {

namespace utf = boost::locale::utf;

constexpr char32_t kReplacement = 0xFFFD;

bool is_control(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c < 0xA0) || c == 0xFFFE || c == 0xFFFF;
}

// wcwidth() would need a UTF-8 locale, which batch jobs often lack. These ranges hold the combining
// accents, and the East Asian scripts and emoji.
std::size_t width_of(char32_t c) {
  if (c < 0x300) return 1;
  if (c < 0x370) return 0;
  const bool wide = (c >= 0x2E80 && c < 0xA4D0) || (c >= 0xAC00 && c < 0xD7A4) ||
                    (c >= 0xFF00 && c < 0xFF61) || (c >= 0x1F300 && c < 0x40000);
  return wide ? 2 : 1;
}

}  // namespace

std::u32string decode(std::string_view text) {
  std::u32string characters;
  for (auto next = text.begin(); next != text.end();) {
    const auto start = next;
    const utf::code_point point = utf::utf_traits<char>::decode(next, text.end());
    const bool valid = utf::is_valid_codepoint(point);
    characters.push_back(valid ? point : kReplacement);
    if (!valid) next = start + 1;
  }
  return characters;
}

std::string encode(char32_t character) {
  std::string bytes;
  utf::utf_traits<char>::encode(character, std::back_inserter(bytes));
  return bytes;
}

std::string clean_text(std::string_view text, std::u32string_view kept) {
  if (std::ranges::all_of(text, [](char c) { return c >= ' ' && c <= '~'; })) {
    return std::string(text);
  }
  std::string clean;
  for (const char32_t c : decode(text)) {
    clean += is_control(c) && kept.find(c) == std::u32string_view::npos ? " " : encode(c);
  }
  return clean;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for (const char32_t c : decode(text)) width += width_of(c);
  return width;
}

}  // namespace whalefarm::report
