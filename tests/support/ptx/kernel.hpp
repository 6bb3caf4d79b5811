// A kernel, decoded for execution.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "support/ptx/source.hpp"

namespace ptx {

/// A register holds its value in its low bits. Whoever reads it ignores the others.
using Word = std::uint64_t;

struct Type {
  int bits = 64;
  char kind = 'b';  ///< b, u, s, f, or p for a predicate

  /// Extends a value to a word, by its sign if the type has one.
  Word extend(Word value) const {
    const Word aligned = value << (64 - bits);
    return kind == 's' ? static_cast<Word>(static_cast<std::int64_t>(aligned) >> (64 - bits))
                       : aligned >> (64 - bits);
  }
};

/// Its value is the register's plus the constant, which covers registers, numbers and addresses.
struct Operand {
  std::uint32_t index = 0;
  Word constant = 0;
};

/// The first registers of every thread.
enum Special : std::uint32_t {
  kZero,
  kDiscard,
  kThreadIndex,
  kThreadCount,
  kBlockIndex,
  kBlockCount,
  kLane,
  kLanesUpTo,
  kLanesFrom,
  kSpecials
};

enum class Space { Global, Shared, Local, Parameter };

/// What an instruction does with an undefined source: it passes it on, perhaps, or it acts on it.
enum class Flow { Computes, Selects, Shuffles, Acts };

struct Thread;
struct Instruction;
using Execute = void (*)(Thread&, const Instruction&);

struct Instruction {
  Execute execute = nullptr;
  /// For an instruction at which threads meet: runs once all of them are there.
  void (*complete)(std::span<Thread* const>) = nullptr;
  std::uint32_t guard = kZero;
  bool guard_value = false;  ///< it runs if the guard has this value
  Type type;
  Type source_type;
  Space space = Space::Global;
  int count = 0;    ///< of the operands
  int results = 0;  ///< so many of the first operands are written
  Flow flow = Flow::Acts;
  std::array<Operand, 6> operands;
};

struct Variable {
  std::size_t offset;
  std::size_t bytes;
};

struct Kernel {
  std::vector<Instruction> code;
  std::vector<std::string> text;  ///< of each instruction
  std::vector<Variable> parameters;
  std::uint32_t registers = kSpecials;
  std::size_t parameter_bytes = 0;
  std::size_t shared_bytes = 0;
  std::size_t local_bytes = 0;
};

/// Throws Fault at any directive, instruction, modifier or operand that is not known.
Kernel decode(std::string_view text);

/// Sets what an instruction does from its form, such as "ld.global.v2", and its types, or returns
/// false. Each knows one family.
bool choose_arithmetic(const std::string& form, Instruction& instruction);
bool choose_memory_access(const std::string& form, Instruction& instruction);
bool choose_control(const std::string& form, Instruction& instruction);

}  // namespace ptx
