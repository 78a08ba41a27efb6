#include "whalefarm/problems/table/data_table.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <random>

#include "support/files.h"
#include "support/fuzz.h"
#include "whalefarm/core/error.h"
#include "whalefarm/core/unicode.h"

namespace whalefarm::test {
namespace {

using Numbers = std::vector<double>;
using Names = std::vector<std::string>;

DataTable table_of(const std::string& text) {
  static const TempDir folder;
  return DataTable(folder.write("data.csv", text));
}

Numbers column(const DataTable& table, const std::string& name) {
  const auto found = std::ranges::find(table.names(), name);
  if (found == table.names().end()) {
    throw InputError("no column {} in {}", name, fmt::join(table.names(), "|"));
  }
  return table.numbers(found - table.names().begin());
}

// Every such file holds the same two rows. Returns the notes.
std::string expect_the_data(const std::string& text) {
  SCOPED_TRACE(text);
  try {
    const DataTable table = table_of(text);
    EXPECT_EQ(column(table, "t"), (Numbers{1, 2.5}));
    EXPECT_EQ(column(table, "y"), (Numbers{-0.25, 1200}));
    return fmt::format("{}", fmt::join(table.notes(), "\n"));
  } catch (const InputError& error) {
    ADD_FAILURE() << error.what();
    return "";
  }
}

TEST(DataTable, ReadsFilesAsPeopleSaveThem) {
  for (const char* text : {
           "t,y\n1,-0.25\n2.5,1200\n",
           "\xEF\xBB\xBFt;y\r\n1;-0,25\r\n2,5;1200",
           "t\ty\r1\t\u22120,25\r2,5\t1,2E+03\r",
           "  t   y\n\n  1 -.25\n2.5\t+1200.\n",
           "t y\n1 -0,25\n2,5 1200\n",
           "sep=;\nt;y\n1;-0.25\n2.5;1'200\n",
           "t;y\n1;-0,25\n2,5;1.200,00\n",
           "t;y\n1;-0,25\n2,5;1\u202F200\n",
           "\"t\",\"y\"\n\"1\", \"-0.25\"\n2.5,\"1,200.0\"\n",
           "```\n| t | y |\n|---|--:|\n| 1 | -0.25 |\n| 2.5 | 1200 |\n```\n",
           "# made today\n# t y\n1 -0.25\n# a pause\n2.5 1200\n",
           "#,t,y\n1,1,-0.25\n2,2.5,1200\n",
           ",t,y\n0,1,-0.25\n1,2.5,1200\n",
           "Decay, second try\nt,y\n1,-0.25\n,\n2.5,1200\n,\n",
           "Run 7;;\n;;\n;t;y\n;1;-0,25\n;2,5;1200\n",
           "Operator,Ann\nGain,25\nDate,2024-01-31\n\nt,y\n1,-0.25\n2.5,1200\n",
           "t,y,2024\n1,-0.25,7\n2.5,1200,8\n",
           "t,note,y\n1,a;b;c;d,-0.25\n2.5,e\tf|g,1200\n",
           "t,y,note\n1,-0.25,run 20240101 123456789\n2.5,1200,late, but fine\n",
           "t,note,y\n1,\"say \"\"a,\nb\"\"\",-0.25\n2.5,5\" pipe,1200\n",
           "t,note,y\n1,\"open,-0.25\n2.5,\"big\" one,1200\n",
           "day;version;t;y\n01.02.2024;1.5;1;-0,25\n02.02.2024;#N/A;2,5;1200\n",
           "Size, mm;t;y\n1,5;1;-0,25\n2,5;2,5;1200\n",
           "t,y,grade\n1,-0.25,good\n2.5,1200,average\n",
           "kind,t,y\ntotal,1,-0.25\ntotal,2.5,1200\n",
           "who,t,y\nMax,1,-0.25\nAnn,2.5,1200\n",
       }) {
    EXPECT_EQ(expect_the_data(text), "") << text;
  }
}

TEST(DataTable, TellsOfWhatItPassesOverOrGuesses) {
  const std::pair<const char*, const char*> cases[] = {
      {"t,y\ns,mV\n1,-0.25\n2.5,1200\n", "data.csv:2: passed over a row of units"},
      {"t,y\n-,-\n1,-0.25\n2.5,1200\n", "data.csv:2: passed over a row of units"},
      {"Decay\n\nt;y\n[ticks];[-]\n1;-0,25\n2,5;1200\n", "data.csv:4: passed over a row of units"},
      {"n,t,y\n,1/s,\xB0\x43\nA,1,-0.25\nB,2.5,1200\n", "data.csv:2: passed over a row of units"},
      {"n,t,y\nA,1,-0.25\nB,2.5,1200\nTotal,3.5,1199.75\n",
       "csv:4: passed over the summary row \"Total\""},
      {"n,t,y\nTOTAL:,3.5,1199.75\nA,1,-0.25\nB,2.5,1200\n", "csv:2: passed over the summary row"},
      {"t,y,n\n1,-0.25,A\n2.5,1200,B\n3.5,1199.75,Sum\n", "csv:4: passed over the summary row"},
      {"t,y\n1,-0.25\n2.5,1200\n\nMean,600\nStd. dev.,848\nMax,1200\n", "\"Mean\" (and 2 more)"},
      {"n,t,y\nA,1,-0.25\nSubtotal,1,-0.25\nB,2.5,1200\nSubtotal,2.5,1200\n", "(and 1 more)"},
      {"n,t,y\nAnn,1,-0.25\nMax,2.5,1200\n", "data.csv:3: the row \"Max\" may sum up others"},
      {"t,y\n1,-0.25\nt,y\n2.5,1200\n", "data.csv:3: passed over a repeat of the header"},
      {"t,y\n1,-0.25\n#2,7\n2.5,1200\n", "data.csv:3: passed over a row that starts with #"},
      {"t,y\n1,-0.25\n2.5,1200\nSource: {own} data\n",
       "csv:4: passed over the text \"Source: {own}"},
      {"t,y,n\n1,-0.25,\"\n2,7,\"\n2.5,1200,\n", "data.csv:2: a quoted cell takes in a line"},
      {"t;y\n1;-0,25\n2,5;1.200\n", "1.200 is read as thousands"},
      {"t,y\n1,-0.25\n2.5,\"1,200\"\n", "1,200 is read as thousands"}};
  for (const auto& [text, note] : cases) {
    EXPECT_PRED_FORMAT2(::testing::IsSubstring, note, expect_the_data(text)) << text;
  }
}

TEST(DataTable, RefusesWhatItCouldMisread) {
  const std::pair<std::string, const char*> cases[] = {
      {"t,y\n1,\n2,3\n", "data.csv:2: y is \"\", but must be a number; fill the cell"},
      {"t,y\n1,oops\n2,3\n3,4\n", "data.csv:2: y is \"oops\""},
      {"t,y\nn/a,n/a\n2,3\n", "data.csv:2: y is \"n/a\""},
      {"t,y\n1,2\n2,NaN\n", "data.csv:3: y is \"NaN\""},
      {"t,y\n1,2\n2,1e999\n", "data.csv:3: y is \"1e999\""},
      {"t,y\n1,2\n2,5%\n", "data.csv:3: y is \"5%\""},
      {"t,y\n1,2\n---,---\n2,3\n", "data.csv:3: y is \"---\""},
      {"y,t\n1,2\n#DIV/0!,3\n", "data.csv:3: y is \"#DIV/0!\""},
      {"n,t,y\nA,1,2\nSample B,,\n", "data.csv:3: y is \"\""},
      {"n,y\n\"a\nb\",1\nc,?\n", "data.csv:4: y is \"?\""},
      {"t;y\n1;1,234\n2;5,678\n",
       "data.csv:2: y is \"1,234\", which may have decimals or thousands"},
      {"t;y\n1;1.5\n2;2,5\n", "data.csv:3: y is \"2,5\", but other cells have decimal points"},
      {"t;y\n1;12,34,5\n2;3\n", "data.csv:2: y is \"12,34,5\""},
      {"t,y\n1,2\n2,3,5\n", "data.csv:3: has 3 cells, but the header has 2"},
      {"t,y,a,b\n1,2,u,v\n1,2,u,v\n2,3,5,u,v\n", "data.csv:4: has 5 cells"},
      {"t y z\n1 2 3\n2 4\n", "data.csv:3: has 2 cells, but the header has 3"},
      {"1,2\n3,4\n", "data.csv: needs a header"},
      {"", "data.csv: needs a header"},
      {"t,y\n", "data.csv: holds no rows"},
      {std::string("PK\3\4\24\0\6\0", 8), "data.csv: is not a text file"},
      {"t,y\n1,2\n1" + std::string(20'000, ',') + "2\n",
       "data.csv:3: more than the limit of 16384 columns"}};
  for (const auto& [text, message] : cases) {
    SCOPED_TRACE(text.substr(0, 80));
    EXPECT_THROW_WITH(column(table_of(text), "y"), InputError, message);
  }
}

TEST(DataTable, NamesAreUtf8AndPlacesCountEveryLine) {
  const DataTable table =
      table_of("Title\n\n\xB5 \x80; \"a \"\"b\"\"\" ;n\n1;2;\"x\r\ny\"\n\n3;4;z\n");
  EXPECT_EQ(table.names(), (Names{"µ €", "a \"b\"", "n"}));
  ASSERT_EQ(table.rows(), 2u);
  EXPECT_TRUE(table.place(0).ends_with("data.csv:4"));
  EXPECT_TRUE(table.place(1).ends_with("data.csv:7"));
  EXPECT_EQ(table_of(std::string("\xFF\xFE\xB5\0\n\0\x37\0", 8)).names(), Names{"µ"});
}

TEST(DataTable, AHeaderOfOneLetterNamesIsNoRowOfUnits) {
  EXPECT_EQ(table_of("Diode, first run\nV,I\n1,2\n").names(), (Names{"V", "I"}));
  EXPECT_EQ(table_of("Spring, first run\n\nm,F\n1,2\n").names(), (Names{"m", "F"}));
}

TEST(DataTable, RefusesAHugeFileUnread) {
  const TempDir folder;
  const auto file = folder.write("data.csv", "t,y\n");
  std::filesystem::resize_file(file, (std::size_t{512} << 20) + 1);
  EXPECT_THROW_WITH(DataTable{file}, InputError, "larger than the limit of 512 MiB");
}

TEST(DataTable, ReadsAMillionRows) {
  std::string text = "t;y\n";
  for (int row = 0; row < 1'000'000; ++row) text += std::to_string(row) + ";1\n";
  const DataTable table = table_of(text + "-1;0,5\nTotal;7\n");
  ASSERT_EQ(table.rows(), 1'000'001u);
  EXPECT_EQ(table.numbers(0)[999'999], 999'999);
  EXPECT_EQ(table.numbers(1).back(), 0.5);
}

template <class List>
auto pick(const List& list, std::mt19937& random) {
  return list[random() % std::size(list)];
}

// A table of t, y and text, in a random dialect.
std::string random_file(std::mt19937& random, Numbers& y) {
  constexpr const char* kTitles[] = {"", "Run 3, again; at 20 C\n", "# a comment\n\n", "Gain: 5\n"};
  constexpr const char* kTexts[] = {"",    "a;b", "c,d",       "e\tf", "two\nlines",
                                    "1,5", "7 8", "\xE9t\xE9", "x|y"};
  const char separator = pick(std::string_view(",;\t|"), random);
  const char mark = pick(std::string_view(".,"), random);
  const char* end = random() % 2 == 0 ? "\n" : "\r\n";
  const auto cell = [&](const std::string& text) {
    const bool quoted = text.find_first_of({separator, '\n'}) != std::string::npos;
    return quoted || random() % 8 == 0 ? '"' + text + '"' : text;
  };
  std::string file = pick(kTitles, random) + fmt::format("t{0}note{0}y{1}", separator, end);
  y.resize(1 + random() % 6);
  for (std::size_t row = 0; row < y.size(); ++row) {
    y[row] = (static_cast<double>(random() % 80'000) - 40'000) / 4;
    std::string number = fmt::format("{}", y[row]);
    std::ranges::replace(number, '.', mark);
    const std::string text = cell(pick(kTexts, random));
    file += fmt::format("{1}{0}{2}{0}{3}{4}", separator, row, text, cell(number), end);
    if (random() % 8 == 0) file += end;
  }
  return file;
}

TEST(DataTable, RandomDialectsGiveBackTheirNumbers) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 2'000; ++trial) {
    Numbers y;
    const std::string file = random_file(random, y);
    Numbers read;
    ASSERT_NO_THROW(read = column(table_of(file), "y")) << file;
    ASSERT_EQ(read, y) << file;
  }
}

TEST(DataTableFuzz, DamagedFilesAreReadOrRefusedWithTheirName) {
  std::mt19937 random(test::next_seed());
  for (int trial = 0; trial < 2'000; ++trial) {
    Numbers y;
    std::string file = random_file(random, y);
    for (int damage = 0; damage < 4; ++damage) {
      file[random() % file.size()] = pick(std::string_view("\"\",;\t\n\r #.-0e\xC3\xFF"), random);
    }
    try {
      const DataTable table = table_of(file);
      for (std::size_t c = 0; c < table.names().size(); ++c) {
        EXPECT_EQ(decode(table.names()[c]).find(U'\uFFFD'), std::u32string::npos) << file;
        EXPECT_EQ(table.numbers(c).size(), table.rows()) << file;
      }
    } catch (const InputError& error) {
      EXPECT_PRED_FORMAT2(::testing::IsSubstring, "data.csv", error.what());
    }
  }
}

}  // namespace
}  // namespace whalefarm::test
