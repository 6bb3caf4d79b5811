#include "cli/watch.hpp"

#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <utility>

#include "cli/system/system.hpp"
#include "io/text/output_file.hpp"

namespace lacut::cli {
namespace {

constexpr double kSecondsBetweenLines = 0.25;
constexpr std::string_view kClearLine = "\r\x1B[K";

}  // namespace

Watch::Watch(const Arguments& arguments, Options& options)
    : is_on_terminal_(!arguments.quiet && system::can_show_progress()) {
  // The handler stays, so that a repeated Ctrl-C cannot cut short the writing of the labels.
  system::catch_interrupts();
  options.interrupted = system::was_interrupted;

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

void Watch::write_trace(const std::filesystem::path& path) const {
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
