// Watching a solve: Ctrl-C, the progress line and the trace.
#pragma once

#include "cli/commands.hpp"

namespace lacut::cli {

class Watch {
 public:
  /// Sets the callbacks of `options`, which must not outlive this.
  Watch(const Arguments& arguments, Options& options);
  Watch(const Watch&) = delete;
  Watch& operator=(const Watch&) = delete;
  ~Watch();

  /// As CSV.
  void write_trace(const std::filesystem::path& path) const;

 private:
  void record(const Progress& progress);
  void clear_line();

  bool is_on_terminal_;
  bool shows_line_ = false;
  std::string trace_ = "seconds,phase,level,objective,lower_bound\n";
};

}  // namespace lacut::cli
