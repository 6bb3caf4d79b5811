#include "support/ptx/source.hpp"

namespace ptx {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";
constexpr std::size_t kNowhere = std::string_view::npos;

std::string without_comments(std::string_view text) {
  std::string kept;
  for (std::size_t at = text.find("//"); at != kNowhere; at = text.find("//")) {
    kept += text.substr(0, at);
    text.remove_prefix(std::min(text.find('\n', at), text.size()));
  }
  return kept += text;
}

std::size_t end_of_statement(std::string_view body) {
  if (body.front() == '{' || body.front() == '}') return 1;
  const std::size_t word = body.find_first_of(" \t\r\n;");
  return word != kNowhere && body[word - 1] == ':' ? word : body.find(';');
}

}  // namespace

std::map<std::string, std::string> kernels_of(std::string_view module) {
  constexpr std::string_view kEntry = ".entry ";
  const std::string text = without_comments(module);
  std::map<std::string, std::string> kernels;
  for (std::size_t at = text.find(kEntry); at != kNowhere; at = text.find(kEntry, at)) {
    const std::size_t name = at + kEntry.size();
    const std::size_t parameters = text.find('(', name);
    at = text.find('{', parameters);
    for (int depth = 1; depth > 0 && at != kNowhere;) {
      at = text.find_first_of("{}", at + 1);
      depth += at != kNowhere && text[at] == '{' ? 1 : -1;
    }
    if (at == kNowhere) throw Fault("a kernel has no end");
    kernels[text.substr(name, parameters - name)] = text.substr(parameters, at + 1 - parameters);
  }
  return kernels;
}

std::vector<Statement> statements_of(std::string_view kernel) {
  std::vector<Statement> statements;
  for (const std::string& parameter : split(kernel.substr(1, kernel.find(')') - 1), ",")) {
    const std::size_t start = parameter.find_first_not_of(kBlanks);
    if (start != kNowhere) statements.push_back(parameter.substr(start));
  }
  std::string_view body = kernel.substr(kernel.find('{'));
  for (std::size_t at = 0; at != kNowhere; at = body.find_first_not_of(" \t\r\n;")) {
    body.remove_prefix(at);
    const std::size_t end = end_of_statement(body);
    if (end == kNowhere) throw Fault("a statement has no end: " + std::string(body));
    statements.emplace_back(body.substr(0, end));
    body.remove_prefix(end);
  }
  return statements;
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  for (std::size_t at = text.find_first_not_of(separators); at != kNowhere;) {
    const std::size_t end = text.find_first_of(separators, at);
    parts.emplace_back(text.substr(at, end - at));
    at = text.find_first_not_of(separators, end);
  }
  return parts;
}

}  // namespace ptx
