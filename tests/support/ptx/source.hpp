// PTX text, cut into kernels and statements.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace ptx {

/// The code does something forbidden, or something that the interpreter does not know.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The text of each kernel, from its parameters to its end, by its name.
std::map<std::string, std::string> kernels_of(std::string_view module);

/// A directive, an instruction, a label with its colon, or a brace that opens or closes a scope.
using Statement = std::string;

/// The parameters come first, each as a directive.
std::vector<Statement> statements_of(std::string_view kernel);

/// The parts between any of the separators, without the empty ones.
std::vector<std::string> split(std::string_view text, std::string_view separators);

}  // namespace ptx
