#include "whalefarm/farm/progress.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <utility>

namespace whalefarm {
namespace {

constexpr double kRedrawSeconds = 0.1;
constexpr double kFirstLineSeconds = 5;
constexpr double kLongestSilenceSeconds = 600;

void print(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

// Open MPI 5 passes on only whole lines. Going up a line and then down one makes this a whole line.
void print_in_place(std::string_view text) {
  print(fmt::format("\r{}\x1b[K{}", text, isatty(STDERR_FILENO) != 0 ? "" : "\x1b[A\n"));
}

// mpirun gives its ranks a pipe, and copies that to its own standard error.
std::optional<std::string> find_terminal() {
  const char* kind = std::getenv("TERM");
  if (kind != nullptr && std::string_view(kind) == "dumb") return std::nullopt;
  std::error_code ignored;
  const std::string own = "/proc/self/fd/2";
  if (isatty(STDERR_FILENO) != 0) return own;
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr || !std::filesystem::is_fifo(own, ignored)) {
    return std::nullopt;
  }
  const std::string device =
      std::filesystem::read_symlink(fmt::format("/proc/{}/fd/2", getppid()), ignored).string();
  if (device.starts_with("/dev/pts/") || device.starts_with("/dev/tty")) return device;
  return std::nullopt;
}

int width_of(const std::string& terminal) {
  constexpr int kUsualWidth = 80;
  winsize size{};
  const int descriptor = open(terminal.c_str(), O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  ioctl(descriptor >= 0 ? descriptor : STDERR_FILENO, TIOCGWINSZ, &size);
  if (descriptor >= 0) close(descriptor);
  return size.ws_col > 0 ? size.ws_col : kUsualWidth;
}

}  // namespace

void print_note(std::string_view text) { print(fmt::format("whalefarm: {}\n", text)); }

ProgressBar::ProgressBar()
    : terminal_(find_terminal()), next_output_(terminal_ ? kRedrawSeconds : kFirstLineSeconds) {}

void ProgressBar::update(double fraction, std::string_view text,
                         std::optional<double> seconds_left) {
  const double elapsed = clock_.seconds();
  if (elapsed < next_output_) return;
  fraction = std::clamp(fraction, 0.0, 1.0);
  if (!seconds_left && fraction > 0) seconds_left = elapsed * (1 - fraction) / fraction;
  std::string line = fmt::format("{:3}%  {}", static_cast<int>(100 * fraction), text);
  if (seconds_left) line += "  ETA " + format_duration(std::max(1.0, std::round(*seconds_left)));
  if (terminal_) {
    draw(fraction, line);
    next_output_ = elapsed + kRedrawSeconds;
  } else {
    print_note(line);
    next_output_ = elapsed + std::clamp(elapsed / 2, kFirstLineSeconds, kLongestSilenceSeconds);
  }
}

void ProgressBar::note(std::string_view text) {
  clear();
  print_note(text);
}

void ProgressBar::clear() {
  if (std::exchange(drawn_, false)) print_in_place("");
}

void ProgressBar::draw(double fraction, const std::string& text) {
  constexpr int kBarWidth = 30;
  const int columns = width_of(terminal_.value_or("")) - 1;
  const int width = std::clamp(columns - static_cast<int>(text.size()) - 3, 0, kBarWidth);
  const int filled = static_cast<int>(fraction * width);
  const std::string bar =
      width > 0 ? fmt::format("[{}{}] ", std::string(filled, '#'), std::string(width - filled, '.'))
                : "";
  print_in_place((bar + text).substr(0, columns));
  drawn_ = true;
}

}  // namespace whalefarm
