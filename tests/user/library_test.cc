#include "specs.h"
#include "whalefarm/core/evaluator.h"

namespace whalefarm::test {
namespace {

class Library : public testing::Test {
 protected:
  ProblemSpec library(const std::string& file = test_library("objective")) const {
    ProblemSpec spec = user_spec(folder.path());
    spec.user->library = file;
    return spec;
  }

  TempDir folder;
};

TEST_F(Library, IsCalledExactlyAsOftenAsCounted) {
  auto problem = make_user_problem(library());
  EXPECT_FALSE(std::filesystem::exists(folder / "calls.txt"));
  Evaluator evaluator(*problem, 5000);
  EXPECT_EQ(evaluator.evaluate(problem->to_search(Point{0.1, 0.25})), 0.1 + 2.5);
  EXPECT_EQ(evaluator.evaluate(problem->to_search(Point{4, 0})), kWorstValue);
  evaluator.evaluate(Points(2, evaluator.remaining()));  // It prints more than a pipe holds.
  problem.reset();
  EXPECT_EQ(content_of(folder / "calls.txt"), "5000");
}

TEST_F(Library, AFaultStaysInItsProcess) {
  const std::pair<double, const char*> cases[] = {
      {1, "killed by signal 11 (Segmentation fault); its stderr ends:\ncall 1 in 2 dimensions"},
      {2, "exited with status 3"},
      {3, "timeout of 2 s"}};
  for (const auto& [x1, message] : cases) {
    ProblemSpec spec = library();
    spec.user->timeout = 2;
    const auto problem = make_user_problem(spec);
    Evaluator evaluator(*problem, 100);
    const Points batch = {{0, 0}, {x1 / 8, 0}, {0, 0}};
    EXPECT_THROW_WITH(evaluator.evaluate(batch), ObjectiveFault, message);
    EXPECT_EQ(evaluator.used(), 2U);
  }
}

TEST_F(Library, MayRefuseToStart) {
  ProblemSpec spec = library();
  spec.user->bounds = Bounds::cube(3, 0, 1);
  const auto problem = make_user_problem(spec);
  Evaluator evaluator(*problem, 100);
  EXPECT_THROW_WITH(evaluator.evaluate(Points(3, 2)), ObjectiveFault, "start returned 7");
  EXPECT_EQ(evaluator.used(), 0U);
}

TEST_F(Library, AnUnusableFileIsRefusedBeforeAnyRun) {
  const std::pair<std::string, const char*> cases[] = {
      {"absent.so", "No such file"},
      {folder.write("model.c", std::string(100, ';')), "invalid ELF header"},
      {test_library("future_plugin"), "exports no function whalefarm_objective_version"},
      {test_library("future_objective"), "has interface version 2"},
      {test_library("crashing_objective"), "loaded, the library was killed by signal 11"}};
  for (const auto& [file, message] : cases) {
    EXPECT_THROW_WITH(make_user_problem(library(file)), InputError, message);
  }
}

TEST_F(Library, IsKnownByItsContentNotItsPlace) {
  const std::string bytes = content_of(test_library("objective"));
  folder.write("copy.so", bytes);
  folder.write("edited.so", bytes + "!");
  EXPECT_EQ(fingerprint_of(library("copy.so")), fingerprint_of(library()));
  EXPECT_NE(fingerprint_of(library("edited.so")), fingerprint_of(library()));
}

}  // namespace
}  // namespace whalefarm::test
