// Branches, and the instructions at which the threads of a warp or of a block meet.
#include <algorithm>

#include "support/ptx/machine.hpp"

namespace ptx {
namespace {

using Group = std::span<Thread* const>;

void branch(Thread& thread, const Instruction& instruction) {
  thread.next = &thread.block->launch->kernel.code.at(instruction.operands[0].constant);
}

void finish(Thread& thread, const Instruction& /*instruction*/) {
  thread.state = Thread::State::Exited;
}

void do_nothing(Thread& /*thread*/, const Instruction& /*instruction*/) {}

void wait_for_block(Thread& thread, const Instruction& instruction) {
  const bool is_reduction = instruction.complete != nullptr;
  if (instruction.count != (is_reduction ? 3 : 1) ||
      thread.value(instruction.operands[is_reduction ? 1 : 0]) != 0) {
    throw Fault("a barrier other than the whole block's first");
  }
  thread.state = Thread::State::WaitsForBlock;
}

/// The last operand names the lanes.
void wait_for_warp(Thread& thread, const Instruction& instruction) {
  thread.partners =
      static_cast<std::uint32_t>(thread.value(instruction.operands[instruction.count - 1]));
  if ((thread.partners >> thread.lane() & 1U) == 0)
    throw Fault("a lane that is not in its own mask");
  thread.state = Thread::State::WaitsForWarp;
}

bool predicate(const Thread* thread, int operand) {
  return (thread->value(thread->current().operands[operand]) & 1U) != 0;
}

void give_all(Group group, Word result) {
  for (Thread* thread : group) thread->write(thread->current(), 0, result);
}

void any_in_block(Group group) {
  give_all(group,
           std::ranges::any_of(group, [](const Thread* thread) { return predicate(thread, 2); }));
}

Word votes_of(Group group, bool wanted) {
  Word lanes = 0;
  for (const Thread* thread : group)
    lanes |= Word{predicate(thread, 1) == wanted} << thread->lane();
  return lanes;
}

void ballot(Group group) {
  give_all(group, votes_of(group, true));
}
void vote_any(Group group) {
  give_all(group, votes_of(group, true) != 0);
}
void vote_all(Group group) {
  give_all(group, votes_of(group, false) == 0);
}

enum class Direction { Up, Down, Index };

/// The operands are the result, whether its lane was in range, the value, a lane or a distance, and
/// the limits of the range.
template <Direction kDirection>
void shuffle(Group group) {
  constexpr int kLaneBits = kWarpSize - 1;
  std::array<Word, kWarpSize> values{};
  std::array<bool, kWarpSize> is_defined{};
  for (const Thread* thread : group) {
    values[thread->lane()] = thread->read(thread->current(), 2);
    is_defined[thread->lane()] = !thread->is_undefined(thread->current().operands[2].index);
  }
  for (Thread* thread : group) {
    const Instruction& instruction = thread->current();
    const auto lane = static_cast<int>(thread->lane());
    const auto given = static_cast<int>(thread->read(instruction, 3) & kLaneBits);
    const auto clamp = static_cast<int>(thread->read(instruction, 4) & kLaneBits);
    const auto segment = static_cast<int>(thread->read(instruction, 4) >> 8U & kLaneBits);
    const int limit = (lane & segment) | (clamp & ~segment);
    const int source = kDirection == Direction::Up     ? lane - given
                       : kDirection == Direction::Down ? lane + given
                                                       : (lane & segment) | (given & ~segment);
    const bool is_in_range = kDirection == Direction::Up ? source >= limit : source <= limit;
    thread->write(instruction, 0, values[is_in_range ? source : lane]);
    thread->write(instruction, 1, is_in_range);
    thread->define(instruction.operands[0], is_defined[is_in_range ? source : lane]);
    thread->define(instruction.operands[1], true);
  }
}

struct Behaviour {
  Execute execute;
  void (*complete)(Group) = nullptr;
};

}  // namespace

bool choose_control(const std::string& form, Instruction& instruction) {
  static const std::map<std::string, Behaviour> behaviours{
      {"bra", {branch}},
      {"bra.uni", {branch}},
      {"ret", {finish}},
      {"exit", {finish}},
      {"membar.cta", {do_nothing}},
      {"membar.gl", {do_nothing}},
      {"nanosleep", {do_nothing}},
      {"bar.sync", {wait_for_block}},
      {"bar.red.or", {wait_for_block, any_in_block}},
      {"bar.warp.sync", {wait_for_warp}},
      {"vote.sync.ballot", {wait_for_warp, ballot}},
      {"vote.ballot.sync", {wait_for_warp, ballot}},
      {"vote.sync.any", {wait_for_warp, vote_any}},
      {"vote.sync.all", {wait_for_warp, vote_all}},
      {"shfl.sync.up", {wait_for_warp, shuffle<Direction::Up>}},
      {"shfl.sync.down", {wait_for_warp, shuffle<Direction::Down>}},
      {"shfl.sync.idx", {wait_for_warp, shuffle<Direction::Index>}},
  };
  const auto found = behaviours.find(form);
  if (found == behaviours.end()) return false;
  instruction.execute = found->second.execute;
  instruction.complete = found->second.complete;
  return true;
}

}  // namespace ptx
