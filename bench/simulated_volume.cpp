// lacut_simulated_volume FILE Z Y X: `segment` on one thread and on 16 simulated ones, in seconds.
//
// The file holds a volume's uint8 affinities, for the lengths 1, 3 and 9 along each axis.
#include <cmath>
#include <fstream>
#include <iostream>

#include "lacut/lacut.hpp"

int main(int argc, char** argv) try {
  constexpr int kRuns = 3;
  const std::vector<std::string> words(argv + 1, argv + argc);
  const lacut::Extent shape{std::stol(words.at(1)), std::stol(words.at(2)), std::stol(words.at(3))};
  std::vector<lacut::Offset> offsets;
  for (const std::int64_t length : {1, 3, 9})
    offsets.insert(offsets.end(), {{{length, 0, 0}}, {{0, length, 0}}, {{0, 0, length}}});
  std::vector<lacut::Node> labels(shape[0] * shape[1] * shape[2]);
  std::vector<char> values(offsets.size() * labels.size());
  if (!std::ifstream(words[0], std::ios::binary).read(values.data(), std::ssize(values)))
    throw lacut::Error(words[0] + " is too short");

  const lacut::Affinities volume{.values = values.data(),
                                 .type = lacut::PixelType::UInt8,
                                 .shape = shape,
                                 .offsets = offsets,
                                 .min_size = 100};
  for (const int threads : {1, 16}) {
    double best = HUGE_VAL;
    for (int run = 0; run < kRuns; ++run) {
      const lacut::Options options{
          .mode = lacut::Mode::Fast, .backend = lacut::Backend::Cpu, .threads = threads};
      best = std::min(best, segment(volume, labels.data(), options).seconds.solve);
    }
    std::cout << best << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
