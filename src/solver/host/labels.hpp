// For the searches that run on the host, whatever the back end. Rows come in any order there, so
// neither their results nor their work may depend on it.
#pragma once

#include <unordered_map>
#include <vector>

#include "solver/run.hpp"

namespace lacut::solver {

using Labels = std::vector<Index>;

/// A itself if it is on the host, and otherwise a copy.
class HostMatrix {
 public:
  explicit HostMatrix(const Matrix& a)
      : copy_(a.is_on_device() ? a.copy_to(la::heap()) : Matrix()),
        matrix_(a.is_on_device() ? copy_ : a) {}
  HostMatrix(const HostMatrix&) = delete;
  HostMatrix& operator=(const HostMatrix&) = delete;

  const Matrix& operator*() const { return matrix_; }
  const Matrix* operator->() const { return &matrix_; }

 private:
  Matrix copy_;
  const Matrix& matrix_;
};

/// Where the steps on A expect their other operands.
inline la::Memory& memory_of(Run& run, const Matrix& a) {
  return a.is_on_device() ? run.memory() : la::heap();
}

/// Numbers the clusters by their first node, and returns how many there are. Labels may be any
/// numbers.
inline Index renumber(Labels& labels) {
  Labels number_of_small(labels.size(), kNone);
  std::unordered_map<Index, Index> number_of_other;
  Index clusters = 0;
  for (Index& label : labels) {
    Index& number = label >= 0 && label < std::ssize(labels)
                        ? number_of_small[label]
                        : number_of_other.try_emplace(label, kNone).first->second;
    if (number == kNone) number = clusters++;
    label = number;
  }
  return clusters;
}

inline Partition partition_of(la::Memory& memory, Labels labels) {
  const Index clusters = renumber(labels);
  return {{memory, labels}, clusters};
}

inline std::vector<Partition> partitions_of(la::Memory& memory, std::vector<Labels> all) {
  std::vector<Partition> partitions;
  partitions.reserve(all.size());
  for (Labels& labels : all) partitions.push_back(partition_of(memory, std::move(labels)));
  return partitions;
}

}  // namespace lacut::solver
