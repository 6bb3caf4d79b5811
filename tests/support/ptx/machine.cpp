#include "support/ptx/machine.hpp"

#include <algorithm>

namespace ptx {
namespace {

constexpr unsigned kResidentBlocks = 4;
constexpr unsigned kLongestBurst = 64;
constexpr char kPoison = '\xA5';

void start(Block& block, unsigned number, Launch& launch) {
  const Kernel& kernel = launch.kernel;
  block.launch = &launch;
  block.shared.assign(kernel.shared_bytes, kPoison);
  block.threads.resize(std::max<std::size_t>(block.threads.size(), launch.threads_per_block));
  block.alive = launch.threads_per_block;
  block.at_barrier = 0;
  for (unsigned index = 0; index < block.threads.size(); ++index) {
    Thread& thread = block.threads[index];
    thread.state = index < block.alive ? Thread::State::Running : Thread::State::Exited;
    if (index >= block.alive) continue;
    thread.block = &block;
    thread.index = index;
    thread.next = kernel.code.data();
    thread.executed = 0;
    thread.undefined.clear();
    thread.local.assign(kernel.local_bytes, kPoison);
    // Other registers keep what an earlier kernel left in them.
    thread.registers.resize(std::max<std::size_t>(thread.registers.size(), kernel.registers));
    const Word own_lane = Word{1} << thread.lane();
    const std::array<Word, kSpecials> specials{0,
                                               0,
                                               index,
                                               launch.threads_per_block,
                                               number,
                                               launch.blocks,
                                               thread.lane(),
                                               2 * own_lane - 1,
                                               ~(own_lane - 1)};
    std::ranges::copy(specials, thread.registers.begin());
  }
}

/// An undefined value may be computed with and thrown away, but must not decide anything.
void follow_undefined(Thread& thread, const Instruction& instruction, bool guard) {
  const auto is_undefined = [&](int i) {
    return thread.is_undefined(instruction.operands[i].index);
  };
  if (thread.is_undefined(instruction.guard)) throw Fault("a branch on an undefined value");
  if (guard != instruction.guard_value || instruction.flow == Flow::Shuffles) return;
  bool has_undefined = false;
  for (int i = instruction.results; i < instruction.count; ++i) has_undefined |= is_undefined(i);
  if (instruction.flow == Flow::Selects) {
    has_undefined =
        is_undefined(3) || is_undefined((thread.value(instruction.operands[3]) & 1U) != 0 ? 1 : 2);
  }
  if (has_undefined && instruction.flow == Flow::Acts) throw Fault("a use of an undefined value");
  for (int i = 0; i < instruction.results; ++i)
    thread.define(instruction.operands[i], !has_undefined);
}

class Scheduler {
 public:
  Scheduler(Launch& launch, std::minstd_rand& random) : launch_(launch), random_(random) {}

  Work run() && {
    thread_local std::array<Block, kResidentBlocks> blocks;
    for (Block& block : blocks) start_next(block);
    while (!runnable_.empty()) {
      std::swap(runnable_[random_() % runnable_.size()], runnable_.back());
      Thread& thread = *runnable_.back();
      run_burst(thread, 1 + random_() % kLongestBurst);
      if (thread.state == Thread::State::Running) continue;
      runnable_.pop_back();
      after_stop(thread);
    }
    if (finished_ < launch_.blocks) throw Fault("threads wait for each other for ever");
    return work_;
  }

 private:
  void start_next(Block& block) {
    if (started_ == launch_.blocks) return;
    start(block, started_++, launch_);
    for (unsigned i = 0; i < block.alive; ++i) runnable_.push_back(&block.threads[i]);
  }

  void run_burst(Thread& thread, unsigned length) const {
    try {
      for (unsigned step = 0; step < length && thread.state == Thread::State::Running; ++step) {
        const Instruction& instruction = *thread.next++;
        ++thread.executed;
        const bool guard = (thread.registers[instruction.guard] & 1U) != 0;
        if (!thread.undefined.empty()) follow_undefined(thread, instruction, guard);
        if (guard == instruction.guard_value) instruction.execute(thread, instruction);
      }
    } catch (const Fault& fault) {
      throw Fault(fault.what() +
                  (" by thread " + std::to_string(thread.index) + " of block " +
                   std::to_string(thread.registers[kBlockIndex]) + " at `" +
                   launch_.kernel.text[&thread.current() - launch_.kernel.code.data()] + '`'));
    }
  }

  /// A thread that waits or exits may be the last that others were waiting for.
  void after_stop(Thread& thread) {
    Block& block = *thread.block;
    if (thread.state == Thread::State::WaitsForBlock) ++block.at_barrier;
    if (thread.state == Thread::State::WaitsForWarp) release_warp(thread);
    if (thread.state == Thread::State::Exited) {
      --block.alive;
      work_.instructions += thread.executed;
      work_.longest_thread = std::max(work_.longest_thread, thread.executed);
      for (Thread& other : waiting_ > 0 ? warp_of(thread) : std::span<Thread>()) {
        if (other.state == Thread::State::WaitsForWarp) release_warp(other);
      }
    }
    if (thread.state == Thread::State::WaitsForWarp) ++waiting_;
    if (block.alive == 0) {
      ++finished_;
      start_next(block);
    } else if (block.at_barrier == block.alive) {
      release_block(block);
    }
  }

  std::span<Thread> warp_of(const Thread& thread) const {
    const unsigned first = thread.index - thread.lane();
    return std::span(thread.block->threads)
        .subspan(first, std::min(kWarpSize, launch_.threads_per_block - first));
  }

  void release_warp(const Thread& thread) {
    group_.clear();
    for (Thread& other : warp_of(thread)) {
      if ((thread.partners >> other.lane() & 1U) == 0 || other.state == Thread::State::Exited)
        continue;
      if (other.state != Thread::State::WaitsForWarp || other.partners != thread.partners) return;
      group_.push_back(&other);
    }
    release_group();
  }

  void release_block(Block& block) {
    block.at_barrier = 0;
    group_.clear();
    for (Thread& thread : block.threads) {
      if (thread.state == Thread::State::WaitsForBlock) group_.push_back(&thread);
    }
    release_group();
  }

  void release_group() {
    const auto complete = group_.front()->current().complete;
    for (Thread* thread : group_) {
      if (thread->current().complete != complete)
        throw Fault("threads meet at different instructions");
      thread->state = Thread::State::Running;
      runnable_.push_back(thread);
    }
    if (complete != nullptr) complete(group_);
  }

  Launch& launch_;
  std::minstd_rand& random_;
  std::vector<Thread*> runnable_;
  std::vector<Thread*> group_;
  unsigned started_ = 0;
  unsigned finished_ = 0;
  std::int64_t waiting_ = 0;  ///< how often a thread has waited for its warp; most kernels never do
  Work work_;
};

}  // namespace

Work run(Launch& launch, std::minstd_rand& random) {
  return Scheduler(launch, random).run();
}

}  // namespace ptx
