// lacut_gpu_trial STEP ARGUMENT…, which `verify` calls.
#include <iostream>

#include "gpu_kit/trial.hpp"

int main(int argc, char** argv) try {
  using namespace lacut::kit;
  const std::vector<std::string> words(argv + 1, argv + argc);
  const auto is = [&](std::string_view step, std::size_t arguments) {
    return words.size() == arguments + 1 && words[0] == step;
  };
  const auto edges = [&] { return static_cast<std::int64_t>(std::stod(words.back())); };
  if (is("probe", 0)) {
    probe();
  } else if (is("problems", 2)) {
    write_problems(words[1], edges());
  } else if (is("time", 2)) {
    time_mode(lacut::parse_mode(words[1]), edges());
  } else if (is("volume", 1)) {
    segment_volume(edges());
  } else if (is("hub", 1)) {
    compare_hubs(edges());
  } else if (is("largest", 1)) {
    solve_largest(edges());
  } else if (is("threshold", 1)) {
    find_threshold(edges());
  } else {
    throw lacut::Error(
        "usage: probe, or (problems FOLDER | time MODE | volume | hub | largest | threshold) "
        "EDGES");
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
