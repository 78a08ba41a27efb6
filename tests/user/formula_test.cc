#include "whalefarm/problems/user/formula.h"

#include <cmath>
#include <numbers>

#include "support/files.h"
#include "support/fuzz.h"
#include "whalefarm/core/random.h"

namespace whalefarm {
namespace {

double at_2_3(const std::string& expression) {
  return formula_objective(expression, 2)(std::vector{2.0, 3.0});
}

std::string refusal_of(const std::string& expression) {
  try {
    formula_objective(expression, 2);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Formula, FollowsMathematicalConvention) {
  const std::pair<const char*, double> cases[] = {
      {"-x1^2", -4},
      {"x1^x2^2", 512},
      {"x1**x2 - 1e-1*10", 7},
      {"X1 *\r\n\tSQRT (x2 + 1)", 4},
      {"pi", std::numbers::pi},
      {"log(e) + log10(100) + log2(8)", 6},
      {"x1 <= 2 && x2 != 2 ? 5 : 6", 5},
      {"max(x1, x2, 1) + floor(2.7) + mod(7, x2) + hypot(x2, 4)", 11},
      {"(x1 + 1e16 - 1e16) * 0.1", 0.2}};
  for (const auto& [expression, value] : cases) EXPECT_EQ(at_2_3(expression), value) << expression;
}

TEST(Formula, UndefinedValuesAreNotErrors) {
  EXPECT_TRUE(std::isnan(at_2_3("sqrt(-x1)")));
  EXPECT_TRUE(std::isinf(at_2_3("1/(x1-2)")));
}

TEST(Formula, MistakesAreNamedWithTheirPosition) {
  const std::pair<const char*, const char*> cases[] = {
      {"x1 + x3", "position 6: unknown name \"x3\"; the bounds define x1 to x2"},
      {"1 + sine(x1)", "position 5: unknown function \"sine\"; did you mean \"sin"},
      {"sin x1", "position 1: sin needs brackets"},
      {"(x1 + (x2)", "position 1: this bracket is never closed"},
      {"x1)", "position 3: this bracket closes nothing"},
      {"x1 + * x2", "position 6: a value is missing"},
      {"(x1 + )", "position 7: a value is missing"},
      {"x1 + 2x1", "position 7: an operator such as * is missing"},
      {"x1 (x2)", "position 3: an operator such as * is missing"},
      {"x1 + ", "position 5: the formula ends too early"},
      {" ", "position 1: the formula ends too early"},
      {"1,5 * x1", "position 2: a comma only separates"},
      {"(1,5) * x1", "position 3: a comma only separates"},
      {"x1 = 3", "position 4: a formula cannot assign"},
      {"x1 \u2212 3", "position 4: this character"},
      {"x1 $ 3", "position 4: this is no number"},
      {"1 + atan2(x1)", "position 5: too few arguments for atan2"}};
  for (const auto& [expression, message] : cases) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, message, refusal_of(expression));
  }
}

TEST(Formula, ACaretStandsUnderTheMistake) {
  EXPECT_TRUE(refusal_of("x1 +\ny").ends_with("\n  x1 + y\n       ^"));
  const std::string message = refusal_of(std::string(500, ' ') + "y" + std::string(500, ' '));
  const std::string margin(40, ' ');
  EXPECT_TRUE(message.ends_with("y" + margin.substr(1) + "...\n     " + margin + "^")) << message;
}

TEST(FormulaFuzz, AnyTextIsAcceptedOrRefusedAsInput) {
  const std::vector<std::string> pieces = {"x1", "x2", "sin", "max", "(", ")", ",", "+", "-", "*",
                                           "^",  "?",  ":",   "1",   ".", "e", " ", "<", "=", "&"};
  RandomStream random(test::next_seed());
  int accepted = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::string text;
    for (std::size_t n = random.below(8) + 1; n > 0; --n)
      text += pieces[random.below(pieces.size())];
    const std::string outcome = refusal_of(text);
    accepted += outcome == "accepted" ? 1 : 0;
    EXPECT_TRUE(outcome == "accepted" || outcome.starts_with("expression, position")) << text;
  }
  EXPECT_GT(accepted, 100);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "the limit", refusal_of(std::string(20'000, '1')));
}

}  // namespace
}  // namespace whalefarm
