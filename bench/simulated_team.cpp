// A team in which one thread plays all, and the clock that goes with it.
//
// Each chunk of a loop runs under the number of the thread that would be free first, and is timed.
// The loop then costs as much as its busiest thread, and all time outside loops counts in full.
// This ignores memory bandwidth.
#include <algorithm>
#include <chrono>
#include <iomanip>
#include <iostream>
#include <numeric>
#include <string_view>
#include <utility>
#include <vector>

#include "cpu/clock.hpp"
#include "cpu/processors.hpp"
#include "cpu/team.hpp"

namespace lacut::la::cpu {
namespace {

/// What it takes to wake the threads of a loop, and to wait for them.
constexpr double kSecondsPerLoop = 2e-6;

double real_now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

struct PhaseSeconds {
  std::string_view name;
  double shared = 0;   ///< the mean thread's time in loops
  double waiting = 0;  ///< the busiest thread's beyond that
  double serial = 0;
};

class Simulation {
 public:
  Simulation() = default;
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;
  ~Simulation() { print(); }

  double now() const { return real_now() - saved_; }

  void enter(const char* name) {
    constexpr std::string_view kBetweenPhases = "other";
    if (phases_.empty() && name == nullptr) return;
    book_serial_time();
    const std::string_view wanted = name != nullptr ? name : kBetweenPhases;
    current_ = std::ranges::find(phases_, wanted, &PhaseSeconds::name) - phases_.begin();
    if (current_ == phases_.size()) phases_.push_back({wanted});
  }

  template <class Call>
  void play(const Chunking& chunking, int threads, Call call) {
    book_serial_time();
    const double start = real_now();
    std::vector<double> busy(threads);
    for (Index number = 0; number < chunking.count(); ++number) {
      const auto first_free = std::ranges::min_element(busy);
      const double before = real_now();
      call(chunking.chunk(number, static_cast<int>(first_free - busy.begin())));
      *first_free += real_now() - before;
    }
    const double seconds = std::ranges::max(busy) + kSecondsPerLoop;
    const double mean = std::reduce(busy.begin(), busy.end()) / threads;
    saved_ += real_now() - start - seconds;
    booked_until_ = now();
    if (phases_.empty()) return;
    phases_[current_].shared += mean;
    phases_[current_].waiting += seconds - mean;
  }

  bool is_in_loop = false;

 private:
  void book_serial_time() {
    const double since = std::exchange(booked_until_, now());
    if (!phases_.empty()) phases_[current_].serial += booked_until_ - since;
  }

  void print() const {
    constexpr int kWidth = 10;
    const auto row = [](std::string_view name, const auto&... cells) {
      std::cerr << std::left << std::setw(2 * kWidth) << name << std::right;
      ((std::cerr << std::fixed << std::setprecision(4) << std::setw(kWidth) << cells), ...);
      std::cerr << '\n';
    };
    if (!phases_.empty()) row("simulated seconds", "shared", "waiting", "serial");
    for (const PhaseSeconds& phase : phases_) {
      row(phase.name, phase.shared, phase.waiting, phase.serial);
    }
  }

  std::vector<PhaseSeconds> phases_;
  std::size_t current_ = 0;
  double saved_ = 0;  ///< real time less simulated time
  double booked_until_ = 0;
} simulation;

}  // namespace

double now() {
  return simulation.now();
}

void enter_phase(const char* name) noexcept {
  simulation.enter(name);
}

Team::Team(int threads) : size_(threads > 0 ? threads : default_threads()) {}

void Team::run_erased(const Chunking& chunking, const void* body, Call call) const {
  const Index chunks = chunking.count();
  if (chunks <= 1 || size_ == 1 || simulation.is_in_loop) {
    for (Index number = 0; number < chunks; ++number) call(body, chunking.chunk(number, 0));
    return;
  }
  simulation.is_in_loop = true;
  simulation.play(chunking, size_, [=](const Chunk& chunk) { call(body, chunk); });
  simulation.is_in_loop = false;
}

}  // namespace lacut::la::cpu
