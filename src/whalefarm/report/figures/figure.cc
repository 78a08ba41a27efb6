#include "whalefarm/report/figures/figure.h"

#include <algorithm>
#include <array>
#include <sstream>

#include "whalefarm/core/unicode.h"
#include "whalefarm/report/embedded.h"

namespace whalefarm::report {
namespace {

// Okabe and Ito's colours without the yellow, then some of Paul Tol's: both sets were made for
// readers with any colour vision.
constexpr std::array<std::string_view, 12> kColours = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                       "#e69f00", "#56b4e9", "#222222", "#882255",
                                                       "#999933", "#332288", "#44aa99", "#888888"};
// Gnuplot's filled shapes. The number before each is the same shape, hollow.
constexpr std::array kPointTypes = {7, 5, 9, 13, 11};

}  // namespace

std::string_view colour_of(std::size_t column) { return kColours[column % kColours.size()]; }

bool is_dashed(std::size_t column) { return column >= kColours.size(); }

std::string style_script(const Study& study) {
  std::string script(embedded::kFigureStyle);
  script += fmt::format("\narray label[{}]\n", study.algorithms.size());
  for (std::size_t column = 0; column < study.algorithms.size(); ++column) {
    script += fmt::format(
        "label[{0}] = {1}\nset linetype {0} linecolor rgb \"{2}\" pointtype {3} dashtype {4}\n",
        column + 1, gnuplot_string(figure_label(study.algorithms[column])), colour_of(column),
        kPointTypes[column % kPointTypes.size()] - (is_dashed(column) ? 1 : 0),
        is_dashed(column) ? "(4, 4)" : "solid");
  }
  return script;
}

std::string gnuplot_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : clean_text(text)) {
    // It would read &#x41; and \U+0041 as characters. An invisible word joiner breaks them up.
    if ((c == '#' && quoted.ends_with('&')) || (c == 'U' && quoted.ends_with('\\'))) {
      quoted += "\u2060";
    }
    // Gnuplot runs what stands between backticks and expands @name, both before it reads escapes.
    if (c == '`' || c == '@') {
      quoted += fmt::format("\\{:o}", static_cast<int>(c));
      continue;
    }
    if (c == '"' || c == '\\') quoted += '\\';
    quoted += c;
  }
  return quoted + '"';
}

std::string figure_label(std::string_view text) {
  constexpr std::size_t kLongest = 41;
  std::u32string characters = decode(text);
  if (characters.size() > kLongest) {
    characters.replace(kLongest / 2, characters.size() - kLongest + 1, U"…");
  }
  std::string label;
  for (const char32_t c : characters) label += encode(c);
  return label;
}

int label_width(const std::vector<std::string>& texts) {
  constexpr std::u32string_view kBroad = U"mw%&=<>+#@";
  int widest = 0;
  for (const std::string& text : texts) {
    int width = 0;
    for (const char32_t c : decode(figure_label(text))) {
      const bool is_broad = (c >= 'A' && c <= 'Z') || kBroad.find(c) != std::u32string_view::npos;
      width += (is_broad ? 10 : 7) * static_cast<int>(display_width(encode(c)));
    }
    widest = std::max(widest, width);
  }
  return widest;
}

std::string figure_title(std::string_view text) {
  return fmt::format(
      "set label 100 {} at screen 8 / width, 1 - 14 / height noenhanced textcolor rgb ink "
      "font \",13\"\n",
      gnuplot_string(figure_label(text)));
}

std::string x_title(std::string_view text) {
  return fmt::format(
      "set label {} at graph 0.5, graph 0 center offset screen 0, -38 / height noenhanced "
      "textcolor rgb ink\n",
      gnuplot_string(text));
}

std::string y_title(std::string_view text) {
  return fmt::format(
      "set label {} at screen 14 / width, graph 0.5 center rotate noenhanced textcolor rgb ink\n",
      gnuplot_string(text));
}

std::string evaluations_axis(std::uint64_t first, std::uint64_t last) {
  // Left to itself, gnuplot 6 spaces the tics evenly if the axis spans less than two decades.
  return x_title("evaluations") +
         fmt::format(
             "set logscale x\nset xrange [{}.:{}.]\nset xtics (\"10^0\" 1)\n"
             "set for [k = 1:19] xtics add (sprintf(\"10^{{%d}}\", k) 10.**k)\n"
             "set grid back linestyle 101\n",
             first, std::max(last, first + 1));
}

std::string as_recorded(const Study& study, const std::vector<const Row*>& rows) {
  if (!study.options.accuracy && !study.options.as_published) return "";
  const double accuracy = rows.front()->stored.accuracy;
  const bool is_shared =
      std::ranges::all_of(rows, [&](const Row* row) { return row->stored.accuracy == accuracy; });
  return is_shared ? fmt::format(", as recorded at {}", accuracy) : ", as recorded";
}

std::string make_script(const std::string& name, const Canvas& canvas, std::string_view settings,
                        std::string_view drawing) {
  std::string script = fmt::format(
      "load \"style.gp\"\n"
      "data = \"{}.dat\"\n"
      "width = {}.\nheight = {}.\n"
      "set lmargin at screen {} / width\nset rmargin at screen 1 - {} / width\n"
      "set tmargin at screen 1 - {} / height\nset bmargin at screen {} / height\n"
      "{}\n"
      "do for [format in formats] {{\n  eval begin(format, \"{}\", width, height)\n",
      name, canvas.width, canvas.height, canvas.left, canvas.right, canvas.top, canvas.bottom,
      settings, name);
  std::istringstream lines{std::string(drawing)};
  for (std::string line; std::getline(lines, line);) script += fmt::format("  {}\n", line);
  return script + "  unset output\n}\n";
}

}  // namespace whalefarm::report
