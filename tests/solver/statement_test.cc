// Stating a problem: mistakes, fits, problem files, and the farm on the same statement.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/fuzz.h"
#include "support/optima.h"
#include "support/process.h"
#include "whalefarm/core/random.h"
#include "whalefarm/problems/model/space.h"
#include "whalefarm/problems/model/variable_text.h"

namespace whalefarm::test {
namespace {

using testing::HasSubstr;

class Statement : public testing::Test {
 protected:
  ProcessResult solve(Command arguments) const {
    arguments.insert(arguments.begin(), {program("whalefarm"), "solve"});
    return run(arguments, {.directory = folder.path()});
  }

  // Two decays, with amplitudes 3 and 1 and times 0.5 and 4, as a German spreadsheet saves them.
  void write_decay(int rows) const {
    std::string text = "\xEF\xBB\xBFMessung 7\r\n\r\nTime (s);Signal [V];Notiz\r\n";
    for (int i = 0; i < rows; ++i) {
      const double t = 10.0 * i / rows;
      std::string row = fmt::format("{};{};ok\r\n", t, 3 * std::exp(-t / 0.5) + std::exp(-t / 4));
      std::ranges::replace(row, '.', ',');
      text += row;
    }
    folder.write("decay.csv", text);
  }

  TempDir folder;
};

TEST_F(Statement, MistakesAreNamed) {
  write_decay(5);
  const std::pair<Command, const char*> cases[] = {
      {{"--expression=alpa", "--variable=alpha=0:1"},
       "unknown name \"alpa\"; did you mean \"alpha\""},
      {{"--expression=a", "--variable=a=0:1:log"}, "a log variable must stay above 0"},
      {{"--expression=a", "--variable=a=0.2:0.8:integer"}, "none lies between them"},
      {{"--expression=a", "--variable=a=0:1:intger"}, "did you mean \"integer\""},
      {{"--expression=a", "--variable=a=0:inf:periodic"}, "needs finite ones"},
      {{"--expression=1", "--variable=pi=0:1"}, "cannot be called \"pi\""},
      {{"--expression=1", "--variable=Value=0:1"}, "cannot be called \"Value\""},
      {{"--expression=1", "--variable=a,b=0:1"}, "letters, digits and underscores"},
      {{"--expression=a", "--variable=a=0:1", "--variable=a=0:2"}, "two variables are called a"},
      {{"--expression=a", "--variable=a"}, "must be NAME=LO:HI"},
      {{"--expression=a", "--variable=a=4"}, "every variable is fixed"},
      {{"--expression=a", "--variable=a=0:1", "--bounds=0:1"}, "give only one kind"},
      {{"--expression=a", "--variable=a=0:1", "--constraint=a+1"}, "needs <=, >= or ="},
      {{"--expression=a", "--variable=a=0:1", "--constraint=a>0&&a<1"}, "each relation on its own"},
      {{"--equation=a=0", "--equation=a=1+", "--variable=a=0:1"}, "equation 2, position 5"},
      {{"--equation=a<=1", "--variable=a=0:1"}, "belongs in a constraint"},
      {{"--equation=a", "--variable=a=0:1", "--maximize"}, "cannot be maximised"},
      {{"--expression=a", "--variable=a=0:1", "--residuals=2"}, "only for a library or a program"},
      {{"--fit=signal=a", "--variable=a=0:1"}, "a fit needs a data file"},
      {{"--fit=signl=a", "--data=decay.csv", "--variable=a=0:1"}, "did you mean \"Signal\""},
      {{"--fit=notiz=a", "--data=decay.csv", "--variable=a=0:1"}, "decay.csv:4"},
      {{"--fit=signal=Time", "--data=decay.csv", "--variable=Time=0:1"},
       "the variable or the column"},
      {{"--equation=x1", "--bounds=0:1", "--dimension=201"}, "the limit is 200"}};
  for (const auto& [arguments, message] : cases) {
    const ProcessResult result = solve(arguments);
    EXPECT_EQ(result.exit_code, 2) << message;
    EXPECT_THAT(result.err, HasSubstr(message));
  }
}

TEST_F(Statement, NamesMayDifferInCaseOrBeThoseOfFunctionsOrNotAscii) {
  const ProcessResult result =
      solve({"--equation=R = 2*r", "--equation=gamma = gamma(4)", "--equation=θ = E*e",
             "--variable=R=0:9", "--variable=r=1.5", "--variable=gamma=0:9", "--variable=θ=0:9",
             "--variable=E=2", "--format=csv", "--evaluations=2000"});
  EXPECT_THAT(result.out, testing::StartsWith("value,R,r,gamma,θ,E\n"));
  expect_same_points(points_in_csv(result.out), {{3, 1.5, 6, 2 * std::exp(1), 2}}, 1e-9);
}

TEST_F(Statement, AFitListsEveryEqualParameterSetAlsoFromManyRows) {
  for (const int rows : {40, 20'000}) {
    write_decay(rows);
    const ProcessResult result =
        solve({"--fit=signal = a*exp(-time/s) + b*exp(-time/t)", "--data=decay.csv",
               "--variable=a=0:10", "--variable=s=1e-3:1e3:log", "--variable=b=0:10",
               "--variable=t=1e-3:1e3:log", "--format=csv", "--evaluations=6000"});
    EXPECT_EQ(result.exit_code, 0) << result.err;
    expect_same_points(points_in_csv(result.out), {{3, 0.5, 1, 4}, {1, 4, 3, 0.5}}, 1e-7);
  }
}

TEST_F(Statement, AFitSaysWhichParametersTheDataDoNotDetermine) {
  write_decay(40);
  const ProcessResult result =
      solve({"--fit=signal = a*b*exp(-time/t)", "--data=decay.csv", "--variable=a=0.1:10",
             "--variable=b=0.1:10", "--variable=t=0.1:10"});
  EXPECT_THAT(result.err, HasSubstr("the data do not determine a and b:"));
  EXPECT_THAT(result.out, HasSubstr("not isolated"));
}

TEST_F(Statement, AKinkedContinuumIsAtLeastSuspectedWhenCallsAreTooFewToTestIt) {
  const ProcessResult result =
      solve({"--expression=abs(x1^2+3*x2^2-2)", "--bounds=-2:2,-2:2", "--evaluations=10000"});
  EXPECT_THAT(result.err, testing::ContainsRegex("warning: .*a continuum"));
}

TEST_F(Statement, NoAnswerNamesTheNearestMiss) {
  const ProcessResult result =
      solve({"--equation=(x-1)^2 + 0.25", "--variable=x=-3:3", "--format=csv"});
  EXPECT_EQ(result.exit_code, 3);
  EXPECT_EQ(result.out, "value,x\n");
  EXPECT_THAT(result.err, testing::ContainsRegex(
                              "nearest miss is x = (1|0\\.999|1\\.000).*residual is 0\\.25"));
}

TEST_F(Statement, TheTableHasTheDigitsThatTellRowsApart) {
  EXPECT_THAT(solve({"--expression=(x1^2-2)^2", "--bounds=-1e8:1e8"}).out,
              testing::AllOf(HasSubstr(" 1.414214\n"), HasSubstr("-1.414214\n")));
  EXPECT_THAT(solve({"--equation=(x-1000)*(x-1000.00001)", "--variable=x=0:2000"}).out,
              testing::AllOf(HasSubstr("1000.00000\n"), HasSubstr("1000.00001\n")));
}

TEST_F(Statement, AProgramGivesResidualsAndConstraints) {
  const std::string awk =
      R"(awk -W interactive '{printf "%.17g %.17g %.17g\n", $1*$1-2, $2*$2-3, $1-$2}')";
  const ProcessResult result = solve({"--command", awk, "--residuals=2", "--constraints=1",
                                      "--bounds=-3:4,-3:4", "--format=csv", "--evaluations=3000"});
  expect_same_points(points_in_csv(result.out),
                     {{std::sqrt(2), std::sqrt(3)}, {-std::sqrt(2), std::sqrt(3)}}, 1e-6);
}

TEST_F(Statement, OneFileServesSolveAndTheFarm) {
  const std::string problem = R"(expression = "(n - 2.5)^2 + x^2 + k"
constraints = ["x^2 >= n"]
evaluations = 2e4
variables = { n = [0, 9, "integer"], k = 7, x = "-inf:inf" }
)";
  folder.write("problem.toml", problem);
  folder.write("job.toml",
               "runs = 2\nalgorithms = ['wsa-plus', 'cde']\n[[problems]]\nname = 'p'\n" + problem);
  for (const char* file : {"problem.toml", "job.toml"}) {
    expect_same_points(points_in_csv(solve({file, "--format=csv"}).out),
                       {{2, 7, std::sqrt(2)}, {2, 7, -std::sqrt(2)}}, 1e-7);
  }
  const std::string both = "$0 run job.toml && $0-report results.h5 --solutions all.csv";
  const ProcessResult result =
      run({"sh", "-c", both, program("whalefarm")}, {.directory = folder.path()});
  ASSERT_EQ(result.exit_code, 0) << result.err;
  const auto rows = read_plain_csv(folder / "all.csv");
  ASSERT_GE(rows.size(), 6U);
  for (const auto& row : rows) {
    const double n = std::stod(row.at(7));
    EXPECT_EQ(n, std::round(n));
    EXPECT_GE(std::pow(std::stod(row.at(9)), 2), n - 1e-12);
    if (row[0] == "wsa-plus") {
      EXPECT_NEAR(std::stod(row.at(4)), 9.25, 1e-6);
    }
  }
}

TEST_F(Statement, TheExamplesGiveTheirKnownAnswers) {
  // By bisection, from the simulation, from the active constraints, and as published.
  const std::tuple<const char*, std::vector<Point>, double> examples[] = {
      {"reactor",
       {{0.0235831, 0.188665, 0.02, 1},
        {0.4779915, 3.823932, 0.02, 1},
        {0.9808204, 7.846563, 0.02, 1}},
       1e-5},
      {"decay", {{3, 2e-9, 1, 12e-9}, {1, 12e-9, 3, 2e-9}}, 0.01},
      {"spring", {{0.0518973, 0.361749, 11}}, 1e-5},
      {"gears", {{16, 19, 43, 49}, {19, 16, 43, 49}, {16, 19, 49, 43}, {19, 16, 49, 43}}, 0.1},
      {"butane", {{180}, {63.7256}, {296.2744}}, 1e-3}};
  for (const auto& [name, answer, radius] : examples) {
    const ProcessResult result =
        solve({source_dir() / "jobs/examples" / name / "problem.toml", "--format=csv"});
    SCOPED_TRACE(name + result.err);
    EXPECT_THAT(result.err, testing::Not(HasSubstr("warning")));
    expect_same_points(points_in_csv(result.out), answer, radius);
  }
}

TEST(Space, TheUnitBoxLeadsBackToEveryKindOfVariable) {
  const Space space(parse_bounds(
      "-3:8,1e-9:1e3:log,-2:5:integer,0:2*pi:periodic,4:4,-inf:inf,2:inf,-inf:0:integer"));
  EXPECT_EQ(space.dimension(), 7U);
  RandomStream random(1);
  for (int trial = 0; trial < 500; ++trial) {
    Point unit(space.dimension());
    for (double& u : unit) u = random.uniform();
    const Point user = space.to_user(unit);
    for (const Point& again :
         {space.to_user(space.to_unit(user)), space.from_natural(space.to_natural(user))}) {
      for (std::size_t i = 0; i < user.size(); ++i) {
        EXPECT_NEAR(again[i], user[i], 1e-12 * (1 + std::abs(user[i])));
        EXPECT_TRUE(user[i] >= space.variables()[i].lower && user[i] <= space.variables()[i].upper);
      }
    }
  }
  EXPECT_NEAR(space.to_user(Point(7, 0.5))[1], 1e-3, 1e-15);
  EXPECT_NEAR(Space(parse_bounds("0:360:periodic")).distance(Point{359}, Point{1}), 2.0 / 360,
              1e-15);
}

TEST(SpaceFuzz, AnyTextIsAVariableOrRefusedAsInput) {
  const std::vector<std::string> pieces = {"a",   "=",     ":",       "1",        "-",    "inf",
                                           "nan", "log",   "integer", "periodic", "(",    ")",
                                           "pi",  "1e308", " ",       ",",        "\xff", "0"};
  RandomStream random(test::next_seed());
  int accepted = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    std::string text = trial % 2 == 0 ? "a=" : "a=-1:";
    for (std::size_t n = random.below(5); n > 0; --n) text += pieces[random.below(pieces.size())];
    try {
      EXPECT_TRUE(std::isfinite(Space({parse_variable(text)}).to_user(Point{random.uniform()})[0]))
          << text;
      ++accepted;
    } catch (const InputError& error) {
      EXPECT_GT(std::string(error.what()).size(), 20U);
    }
  }
  EXPECT_GT(accepted, 50);
}

}  // namespace
}  // namespace whalefarm::test
