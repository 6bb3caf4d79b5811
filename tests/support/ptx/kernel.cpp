#include "support/ptx/kernel.hpp"

#include <optional>

namespace ptx {
namespace {

std::optional<Type> type_named(const std::string& name) {
  if (name == "pred") return Type{1, 'p'};
  for (const char kind : {'b', 'u', 's', 'f'}) {
    for (const int bits : {8, 16, 32, 64}) {
      if (name == kind + std::to_string(bits) && (kind != 'f' || bits >= 32))
        return Type{bits, kind};
    }
  }
  return std::nullopt;
}

Word number(const std::string& text) {
  const bool is_float = text.starts_with("0d") || text.starts_with("0f");
  const std::string digits = is_float ? text.substr(2) : text;
  std::size_t used = 0;
  const Word value = std::stoull(digits, &used, is_float ? 16 : 0);
  if (digits.substr(used) != "" && digits.substr(used) != "U")
    throw Fault("unknown number " + text);
  return value;
}

void describe_flow(const std::string& form, bool computes, Instruction& instruction) {
  const auto is = [&](const char* start) { return form.starts_with(start); };
  instruction.results = is("ld") || is("mov.unpack") ? instruction.count - 1
                        : is("shfl")                 ? 2
                                     : int{computes || is("atom") || is("vote") || is("bar.red")};
  instruction.flow = is("selp")   ? Flow::Selects
                     : is("shfl") ? Flow::Shuffles
                     : computes   ? Flow::Computes
                                  : Flow::Acts;
}

class Decoder {
 public:
  Kernel decode(const std::vector<Statement>& statements) && {
    Word instructions = 0;
    for (const Statement& statement : statements) {
      if (statement.ends_with(':'))
        scopes_[0][statement.substr(0, statement.size() - 1)] = {kZero, instructions};
      instructions += is_instruction(statement) ? 1 : 0;
    }
    for (const Statement& statement : statements) {
      try {
        take(statement);
      } catch (const std::exception& error) {
        throw Fault(error.what() + (" in `" + statement + '`'));
      }
    }
    return std::move(kernel_);
  }

 private:
  static bool is_instruction(const Statement& statement) {
    return statement != "{" && statement != "}" && !statement.starts_with('.') &&
           !statement.ends_with(':');
  }

  void take(const Statement& statement) {
    if (statement == "{") scopes_.emplace_back();
    if (statement == "}") scopes_.pop_back();
    if (statement.starts_with('.')) declare(split(statement, " \t\r\n,"));
    if (!is_instruction(statement)) return;
    kernel_.code.push_back(instruction_of(statement));
    kernel_.text.push_back(statement);
  }

  void declare(const std::vector<std::string>& words) {
    if (words[0] == ".reg") {
      for (const std::string& names : std::span(words).subspan(2))
        declare_registers(split(names, "<>"));
    } else if (words[0] == ".param") {
      kernel_.parameters.push_back(place(words, kernel_.parameter_bytes));
    } else if (words[0] == ".shared") {
      place(words, kernel_.shared_bytes);
    } else if (words[0] == ".local") {
      place(words, kernel_.local_bytes);
    } else if (words[0] != ".pragma") {
      throw Fault("unknown directive");
    }
  }

  /// One name, or a stem and a count.
  void declare_registers(const std::vector<std::string>& parts) {
    if (parts.size() == 1) scopes_.back()[parts[0]] = {kernel_.registers++};
    for (Word i = 0; parts.size() > 1 && i < number(parts[1]); ++i) {
      scopes_.back()[parts[0] + std::to_string(i)] = {kernel_.registers++};
    }
  }

  /// `.space [.align A] .type name[[count]]`, behind the `used` bytes of that space.
  Variable place(const std::vector<std::string>& words, std::size_t& used) {
    const bool is_aligned = words.at(1) == ".align";
    const std::size_t size = type_named(words.at(is_aligned ? 3 : 1).substr(1)).value().bits / 8;
    const std::size_t alignment = is_aligned ? number(words[2]) : size;
    const std::vector<std::string> name = split(words.back(), "[]");
    const Variable variable{(used + alignment - 1) / alignment * alignment,
                            size * (name.size() > 1 ? number(name[1]) : 1)};
    used = variable.offset + variable.bytes;
    scopes_.back()[name[0]] = {kZero, variable.offset};
    return variable;
  }

  /// A name, a number, or `name+number`.
  Operand operand_of(const std::string& text) const {
    if (text[0] == '-' || std::isdigit(text[0]) != 0) return {kZero, number(text)};
    const std::size_t plus = text.find('+');
    for (auto scope = scopes_.rbegin(); scope != scopes_.rend(); ++scope) {
      const auto found = scope->find(text.substr(0, plus));
      if (found == scope->end()) continue;
      const Word offset = plus != std::string::npos ? number(text.substr(plus + 1)) : 0;
      return {found->second.index, found->second.constant + offset};
    }
    throw Fault("unknown operand " + text);
  }

  Instruction instruction_of(const Statement& statement) const {
    std::vector<std::string> words = split(statement, " \t\r\n,{}[]|");
    Instruction instruction;
    if (words[0].starts_with('@')) {
      instruction.guard_value = words[0][1] != '!';
      instruction.guard = operand_of(words[0].substr(instruction.guard_value ? 1 : 2)).index;
      words.erase(words.begin());
    }
    std::string form = take_types(words[0], instruction);
    // The punctuation of some instructions says as much as a modifier.
    if (form == "mov" && statement.find('{') != std::string::npos) {
      form = statement.find('{') < statement.find(',') ? "mov.unpack" : "mov.pack";
    }
    if (form.starts_with("shfl") && statement.find('|') == std::string::npos)
      words.insert(words.begin() + 2, "_");
    for (const std::string& word : std::span(words).subspan(1)) {
      instruction.operands.at(instruction.count++) = operand_of(word);
    }
    const bool has_second_result =
        statement.find('|') != std::string::npos && !form.starts_with("shfl");
    const bool computes = choose_arithmetic(form, instruction);
    describe_flow(form, computes, instruction);
    if (has_second_result || !(computes || choose_memory_access(form, instruction) ||
                               choose_control(form, instruction))) {
      throw Fault("unknown instruction or modifier");
    }
    return instruction;
  }

  /// Returns the opcode and its modifiers without the types.
  static std::string take_types(const std::string& opcode, Instruction& instruction) {
    std::string form;
    int types = 0;
    for (const std::string& part : split(opcode, ".")) {
      const std::optional<Type> type = type_named(part);
      if (!type) {
        form += form.empty() ? part : '.' + part;
        continue;
      }
      if (types++ == 0) instruction.type = *type;
      instruction.source_type = *type;
    }
    return form;
  }

  Kernel kernel_;
  std::vector<std::map<std::string, Operand>> scopes_{{{"_", {kDiscard}},
                                                       {"%tid.x", {kThreadIndex}},
                                                       {"%ntid.x", {kThreadCount}},
                                                       {"%ctaid.x", {kBlockIndex}},
                                                       {"%nctaid.x", {kBlockCount}},
                                                       {"%laneid", {kLane}},
                                                       {"%lanemask_le", {kLanesUpTo}},
                                                       {"%lanemask_ge", {kLanesFrom}}}};
};

}  // namespace

Kernel decode(std::string_view text) {
  return Decoder().decode(statements_of(text));
}

}  // namespace ptx
