#include <unistd.h>

#include <atomic>
#include <csignal>

#include "cli/system/system.hpp"

namespace lacut::cli::system {
namespace {

std::atomic<bool> interrupted = false;

}  // namespace

std::vector<std::string> arguments(int argc, char** argv) {
  return {argv + (argc > 0 ? 1 : 0), argv + argc};
}

void prepare_output() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool can_show_progress() {
  return isatty(STDERR_FILENO) != 0;
}

void catch_interrupts() {
  struct sigaction action {};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
}

bool was_interrupted() {
  return interrupted;
}

}  // namespace lacut::cli::system
