// What the command asks of the operating system, in posix.cpp or windows.cpp.
#pragma once

#include <string>
#include <vector>

namespace lacut::cli::system {

/// Without the program's name. On Windows they are UTF-8, like all of lacut's text.
std::vector<std::string> arguments(int argc, char** argv);

/// Makes a failed write return its error, and a terminal show UTF-8.
void prepare_output();

/// Whether standard error is a terminal that can rewrite a line.
bool can_show_progress();

/// From now on, Ctrl-C only sets the flag that `was_interrupted` reads.
void catch_interrupts();
bool was_interrupted();

}  // namespace lacut::cli::system
