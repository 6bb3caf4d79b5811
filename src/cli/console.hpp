// What the commands print: results on standard output, everything else on standard error.
#pragma once

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"

namespace lacut::cli {

using Json = nlohmann::ordered_json;

/// A full disk or a closed pipe throws FileError.
void print(std::string_view text);
void print_json(const Json& json);
void print_notes(const Arguments& arguments, const std::vector<std::string>& notes);

/// On each flag of the tuning that the mode ignores.
std::vector<std::string> notes_on_tuning(const Arguments& arguments);

/// Reads the input, and prints its notes.
Graph read_input(const Arguments& arguments);
std::vector<Node> read_input_labels(const Arguments& arguments, const Graph& graph);

}  // namespace lacut::cli
