// An output whose size is only known as it is produced. The chunks run in waves. Each writes to the
// buffer of its place in the wave, and then the pieces are copied to their places. That spares a
// counting pass, and the copy comes out of the cache.
#pragma once

#include <algorithm>
#include <vector>

#include "cpu/team.hpp"

namespace lacut::la::cpu {

inline Index chunks_per_wave(const Team& team) {
  constexpr Index kChunksPerThread = 8;
  return kChunksPerThread * team.size();
}

/// A large team gets smaller chunks, so that the buffers of a wave do not grow with it.
inline Chunking chunking_for_waves(const Team& team, Range range) {
  constexpr std::int64_t kMostWorkPerWave = 1 << 21;
  const Chunking usual(range);
  const auto chunks = static_cast<Index>(range.work * chunks_per_wave(team) / kMostWorkPerWave);
  return chunks > usual.count() ? Chunking::into(range, chunks) : usual;
}

/// The output of one chunk.
struct Piece {
  Index size;
  Index target;  ///< where it starts in the whole output
};

/// produce(chunk) writes to the buffer `chunk.number`, which is below chunks_per_wave, and returns
/// how much. place(chunk, piece) copies that out. Returns the size of the output.
template <class Produce, class Place>
Index concatenate(const Team& team, const Chunking& chunking, Produce produce, Place place) {
  const Index waves = (chunking.count() - 1) / chunks_per_wave(team) + 1;
  const Index wave_size = (chunking.count() - 1) / std::max(waves, 1) + 1;
  std::vector<PerThread<Piece>> pieces(wave_size);
  Index total = 0;
  for (Index first = 0; first < chunking.count(); first += wave_size) {
    const Chunking wave = chunking.part(first, wave_size);
    team.run(wave, [&](const Chunk& chunk) { pieces[chunk.number].value.size = produce(chunk); });
    for (Index number = 0; number < wave.count(); ++number) {
      pieces[number].value.target = total;
      total += pieces[number].value.size;
    }
    team.run(wave, [&](const Chunk& chunk) { place(chunk, pieces[chunk.number].value); });
  }
  return total;
}

}  // namespace lacut::la::cpu
