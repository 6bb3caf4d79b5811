// Kᵀ A K in one pass over A: row c is the sum of the rows of A K that belong to cluster c.
#include "cpu/products.hpp"

namespace lacut::la::cpu {
namespace {

/// Kᵀ as a linked list of nodes for each cluster, which takes one pass to build.
struct Members {
  Array<Index> first;
  Array<Index> next;
};

Members transpose(Executor& executor, const Partition& k) {
  Members members{filled(executor, k.clusters, kNone), Array<Index>(executor.memory(), k.nodes())};
  executor.for_each(k.nodes(), [last = k.nodes() - 1, label = k.labels.data(),
                                first = members.first.data(), next = members.next.data()](Index i) {
    const Index node = last - i;  // so that the lists ascend
    next[node] = __atomic_exchange_n(&first[label[node]], node, __ATOMIC_RELAXED);
  });
  return members;
}

/// A row of A, and its cluster.
struct Source {
  Index cluster;
  Index begin;
  Index end;
};

/// Listing the rows first tells which ones to prefetch.
void list_sources(const Matrix& a, const Members& members, const Chunk& clusters,
                  std::vector<Source>& sources) {
  sources.clear();
  for (Index cluster = clusters.begin; cluster < clusters.end; ++cluster) {
    for (Index node = members.first[cluster]; node != kNone; node = members.next[node]) {
      sources.push_back({cluster, a.offsets[node], a.offsets[node + 1]});
    }
  }
  sources.resize(sources.size() + kPrefetchDistance, {kNone, 0, 0});
}

}  // namespace

template <class Done>
Contraction FusedProducts::contract_in_order(const Matrix& a, const Partition& k, Done done) {
  const Members members = transpose(executor_, k);
  Memory& memory = executor_.memory();
  Contraction result{{Array<Index>(memory, k.clusters + 1), Array<Index>(memory, a.entries()),
                      Array<double>(memory, a.entries())},
                     Array<double>(memory, k.clusters)};
  Matrix& product = result.off_diagonal;

  prepare_accumulators(a, k);
  std::vector<PerThread<std::vector<Source>>> lists(executor_.team().size());

  OutputCursor cursor;
  executor_.team().run(Chunking(Range(k.clusters, a.entries())), [&](const Chunk& chunk) {
    Accumulator& rows = accumulators_[chunk.thread].value;
    std::vector<Source>& sources = lists[chunk.thread].value;
    const Index start = cursor.claim(chunk, [&] {
      list_sources(a, members, chunk, sources);
      const Source* source = sources.data();
      const MatrixView view = a.view();
      rows.restart();
      for (Index cluster = chunk.begin; cluster < chunk.end; ++cluster) {
        product.offsets[cluster] = rows.size();
        rows.open_row(cluster);
        for (; source->cluster == cluster; ++source) {
          prefetch_row(view, source[kPrefetchDistance].begin);
          rows.add(view, source->begin, source->end, k.labels.data());
        }
        result.diagonal[cluster] = rows.close_row();
      }
      return rows.size();
    });
    std::copy_n(rows.columns(), rows.size(), product.columns.data() + start);
    std::copy_n(rows.values(), rows.size(), product.values.data() + start);
    for (Index& offset : std::span(product.offsets).subspan(chunk.begin, chunk.end - chunk.begin)) {
      offset += start;
    }
    done(std::span(sources).first(sources.size() - kPrefetchDistance));
  });
  product.offsets[k.clusters] = cursor.total();
  product.columns.shrink(cursor.total());
  product.values.shrink(cursor.total());
  return result;
}

Contraction FusedProducts::contract(const Matrix& a, const Partition& k) {
  return contract_in_order(a, k, [](std::span<const Source>) {});
}

Contraction FusedProducts::consume_and_contract(Matrix a, const Partition& k) {
  // Clusters ascend with their first nodes, so no later one reads a row before this chunk's first.
  constexpr Index kEntriesPerDiscard = 1 << 20;
  if (a.entries() < 8 * kEntriesPerDiscard) return contract(a, k);
  // From the start each time, or the page that straddles two steps would stay.
  const auto discard_before = [&](Index end) {
    discard_pages(a.columns.data(), sizeof(Index) * end);
    discard_pages(a.values.data(), sizeof(double) * end);
  };
  std::atomic<Index> discarded = 0;
  Contraction result = contract_in_order(a, k, [&](std::span<const Source> sources) {
    const Index end = std::ranges::min(sources, {}, &Source::begin).begin;
    Index begin = discarded;
    if (end - begin >= kEntriesPerDiscard && discarded.compare_exchange_strong(begin, end)) {
      discard_before(end);
    }
  });
  discard_before(a.entries());
  return result;
}

}  // namespace lacut::la::cpu
