// The state of a running kernel: its threads, their blocks, and the memory that they may touch.
#pragma once

#include <algorithm>
#include <random>

#include "support/ptx/kernel.hpp"

namespace ptx {

inline constexpr unsigned kWarpSize = 32;

/// The first byte and the size of each allocation on the device.
using Allocations = std::map<const char*, std::size_t>;

struct Launch {
  const Kernel& kernel;
  unsigned blocks;
  unsigned threads_per_block;
  std::vector<char> parameters;
  const Allocations& allocations;
  /// The allocation that each instruction touched last, which spares most searches.
  std::vector<std::span<const char>> last_touched{kernel.code.size()};
};

/// Generic addresses from here on lie in a thread's local memory.
inline constexpr Word kLocalWindow = Word{1} << 62U;

struct Block;

struct Thread {
  enum class State { Running, WaitsForWarp, WaitsForBlock, Exited };

  Block* block = nullptr;
  unsigned index = 0;
  std::vector<Word> registers;
  std::vector<char> local;
  const Instruction* next = nullptr;
  State state = State::Exited;
  std::uint32_t partners = 0;  ///< the lanes that it waits for
  std::int64_t executed = 0;
  /// The registers whose value stems from a shuffle with a lane that took no part in it.
  std::vector<std::uint32_t> undefined;

  bool is_undefined(std::uint32_t number) const {
    return std::ranges::count(undefined, number) > 0;
  }
  void define(const Operand& operand, bool is_defined) {
    std::erase(undefined, operand.index);
    if (!is_defined) undefined.push_back(operand.index);
  }

  Word value(const Operand& operand) const { return registers[operand.index] + operand.constant; }
  /// Operand i of an instruction, as its type.
  Word read(const Instruction& instruction, int i) const {
    return instruction.source_type.extend(value(instruction.operands[i]));
  }
  void write(const Instruction& instruction, int i, Word word) {
    registers[instruction.operands[i].index] = word;
  }
  const Instruction& current() const { return next[-1]; }
  unsigned lane() const { return index % kWarpSize; }
};

struct Block {
  Launch* launch = nullptr;
  std::vector<Thread> threads;
  std::vector<char> shared;
  unsigned alive = 0;
  unsigned at_barrier = 0;
};

struct Work {
  std::int64_t instructions = 0;
  std::int64_t longest_thread = 0;
};

/// Runs a few blocks at a time, and their threads in short bursts in a random order. It knows
/// nothing of weak memory ordering. Throws Fault, with the thread and its instruction.
Work run(Launch& launch, std::minstd_rand& random);

}  // namespace ptx
