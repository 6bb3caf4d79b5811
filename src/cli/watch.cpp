#include "cli/watch.hpp"

#include <unistd.h>

#include <atomic>
#include <cmath>
#include <csignal>
#include <iomanip>
#include <iostream>
#include <sstream>

#include "io/text/output_file.hpp"

namespace lacut::cli {
namespace {

constexpr double kSecondsBetweenLines = 0.25;
constexpr std::string_view kClearLine = "\r\x1B[K";

std::atomic<bool> interrupted = false;

void on_interrupt(int) {
  interrupted = true;
}

}  // namespace

Watch::Watch(const Arguments& arguments, Options& options)
    : is_on_terminal_(!arguments.quiet && isatty(STDERR_FILENO) != 0) {
  // The handler stays, so that a repeated Ctrl-C cannot cut short the writing of the labels.
  struct sigaction action {};
  action.sa_handler = on_interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  options.interrupted = [] { return interrupted.load(); };

  if (!is_on_terminal_ && arguments.trace.empty()) return;
  options.progress_interval = arguments.trace.empty() ? kSecondsBetweenLines : 0;
  options.progress = [this](const Progress& progress) {
    record(progress);
    return true;
  };
}

Watch::~Watch() {
  clear_line();
}

void Watch::write_trace(const std::string& path) const {
  io::OutputFile file(path);
  file.write(trace_);
  file.commit();
}

void Watch::record(const Progress& progress) {
  const bool has_objective = !std::isnan(progress.objective);
  trace_ += text(progress.seconds, ',', progress.phase, ',', progress.level, ',',
                 has_objective ? text(progress.objective) : "", ',', progress.lower_bound, '\n');
  if (progress.phase == "done") {
    clear_line();
  } else if (is_on_terminal_ && progress.seconds >= kSecondsBetweenLines) {
    std::ostringstream line;
    line << kClearLine << std::setprecision(3) << progress.seconds << " s  " << progress.phase
         << ' ' << progress.level << std::setprecision(10);
    if (has_objective) line << "  objective " << progress.objective;
    std::cerr << line.str() << "  bound " << std::setprecision(10) << progress.lower_bound;
    shows_line_ = true;
  }
}

void Watch::clear_line() {
  if (std::exchange(shows_line_, false)) std::cerr << kClearLine;
}

}  // namespace lacut::cli
