#include <windows.h>

#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <memory>

#include "cli/system/system.hpp"

namespace lacut::cli::system {
namespace {

std::atomic<bool> interrupted = false;

BOOL WINAPI on_console_event(DWORD event) {
  if (event != CTRL_C_EVENT) return FALSE;
  interrupted = true;
  return TRUE;
}

struct FreeLocal {
  void operator()(void* block) const { LocalFree(block); }
};

}  // namespace

// argv is in the local code page, which loses every other character.
std::vector<std::string> arguments(int /*argc*/, char** /*argv*/) {
  int count = 0;
  const std::unique_ptr<wchar_t*, FreeLocal> wide(CommandLineToArgvW(GetCommandLineW(), &count));
  if (!wide) throw std::bad_alloc();
  std::vector<std::string> words;
  for (int i = 1; i < count; ++i) words.push_back(std::filesystem::path(wide.get()[i]).string());
  return words;
}

void prepare_output() {
  static const UINT former = GetConsoleOutputCP();
  if (SetConsoleOutputCP(CP_UTF8) != 0) std::atexit([] { SetConsoleOutputCP(former); });
}

bool can_show_progress() {
  HANDLE console = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  return GetConsoleMode(console, &mode) != 0 &&
         SetConsoleMode(console, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0;
}

void catch_interrupts() {
  SetConsoleCtrlHandler(on_console_event, TRUE);
}

bool was_interrupted() {
  return interrupted;
}

}  // namespace lacut::cli::system
