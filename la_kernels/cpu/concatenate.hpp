// An output whose size is only known as it is produced. Chunks append to a buffer of their thread,
// and every few chunks the pieces are copied to their places. That spares a counting pass, and the
// copy comes out of the cache.
#pragma once

#include <algorithm>
#include <vector>

#include "cpu/team.hpp"

namespace lacut::la::cpu {

/// The output of one chunk.
struct Piece {
  int thread;
  Index source;  ///< where it starts in that thread's buffer
  Index size;
  Index target;  ///< where it starts in the whole output
};

/// produce(chunk, source) writes to its thread's buffer from `source` on, and returns how much.
/// place(chunk, piece) copies that out. The loop reads about `work` entries. Returns the size of
/// the output.
template <class Produce, class Place>
Index concatenate(const Team& team, const Chunking& chunking, std::int64_t work, Produce produce,
                  Place place) {
  constexpr std::int64_t kWorkPerThread = 1 << 18;  // what that yields fits a second-level cache
  const std::int64_t waves = work / (kWorkPerThread * team.size()) + 1;
  const auto wave_size = static_cast<Index>((chunking.count() + waves - 1) / waves);
  std::vector<PerThread<Piece>> pieces(wave_size);
  Index total = 0;
  for (Index first = 0; first < chunking.count(); first += wave_size) {
    const Chunking wave = chunking.part(first, wave_size);
    std::vector<PerThread<Index>> used(team.size());
    team.run(wave, [&](const Chunk& chunk) {
      Index& source = used[chunk.thread].value;
      const Index size = produce(chunk, source);
      pieces[chunk.number].value = {chunk.thread, source, size, 0};
      source += size;
    });
    for (Index number = 0; number < wave.count(); ++number) {
      pieces[number].value.target = total;
      total += pieces[number].value.size;
    }
    team.run(wave, [&](const Chunk& chunk) { place(chunk, pieces[chunk.number].value); });
  }
  return total;
}

}  // namespace lacut::la::cpu
