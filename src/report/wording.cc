#include "whalefarm/report/wording.h"

#include <algorithm>
#include <cmath>

namespace whalefarm::report {

std::string decimal(double value, int digits) {
  constexpr int kMostDigits = 7;
  if (!std::isfinite(value)) return fixed(value, 0);
  const double off_whole = std::abs(value - std::round(value));
  while (off_whole > 0 && digits < kMostDigits && off_whole * std::pow(10, digits) <= 0.5) ++digits;
  std::string text = fixed(value, digits);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string fixed(double value, int digits) {
  return std::isnan(value) ? std::string(kGap) : fmt::format("{:.{}f}", value, digits);
}

std::string scientific(double value) {
  if (value == 0) return "0";
  return std::isnan(value) ? std::string(kGap) : fmt::format("{:.2e}", value);
}

std::string p_value(double p) {
  if (p == 0) return "0";
  return p < 0.001 ? fmt::format("{:.0e}", p) : decimal(p, 3);
}

std::string grouped(std::uint64_t count) {
  if (count < 1000) return std::to_string(count);
  return fmt::format("{},{:03}", grouped(count / 1000), count % 1000);
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

std::string listed(const std::vector<std::string>& items, std::size_t at_most) {
  const std::size_t shown = std::min(items.size(), at_most);
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    if (i > 0) text += i + 1 == items.size() ? " and " : ", ";
    text += items[i];
  }
  if (shown < items.size()) text += fmt::format(" and {} more", grouped(items.size() - shown));
  return text;
}

std::string name_of(Metric metric) {
  return metric == Metric::kOptimaFound ? "optima found" : "quality";
}

std::string name_of(Test test) { return test == Test::kZ ? "Z-test" : "rank-sum test"; }

std::string symbol_of(Outcome outcome) {
  if (outcome == Outcome::kUntested) return "";
  if (outcome == Outcome::kSame) return "=";
  return outcome == Outcome::kBetter ? "+" : "-";
}

std::string describe_test(Test test, const StudyOptions& options) {
  return fmt::format("{}{}, two-sided, α = {}{}", name_of(test),
                     test == Test::kZ && options.as_published ? " as published" : "", options.alpha,
                     options.holm ? ", with Holm's correction" : "");
}

}  // namespace whalefarm::report
