// What a Matrix holds.
#pragma once

#include <mutex>

#include "api/session.hpp"
#include "lacut/matrix.hpp"

namespace lacut::detail {

/// The engine that some matrices live in. Its memory serves one thread at a time.
struct MatrixHome {
  Backend backend;
  int threads;
  std::shared_ptr<solver::Engine> engine;
  std::recursive_mutex mutex{};
};

struct MatrixData {
  MatrixData(std::shared_ptr<MatrixHome> its_home, la::Matrix matrix,
             std::vector<std::string> its_notes)
      : home(std::move(its_home)), a(std::move(matrix)), notes(std::move(its_notes)) {}
  MatrixData(const MatrixData&) = delete;
  MatrixData& operator=(const MatrixData&) = delete;
  ~MatrixData() {
    const std::scoped_lock lock(home->mutex);
    std::shared_ptr<void> entered;
    try {
      entered = home->engine->enter();
    } catch (const std::exception&) {
      // The arrays are freed as well as a broken device allows.
    }
    a = {};
  }

  static const MatrixData& of(const Matrix& matrix) { return *matrix.data_; }
  static Matrix make(std::shared_ptr<MatrixHome> home, la::Matrix a,
                     std::vector<std::string> notes = {}) {
    return Matrix(
        std::make_shared<const MatrixData>(std::move(home), std::move(a), std::move(notes)));
  }

  /// call(session), on this matrix's engine.
  template <class Call>
  auto in_session(Options options, Call call) const {
    return api::with_public_errors([&] {
      options.threads = home->threads;
      api::check_options(options);
      const std::scoped_lock lock(home->mutex);
      api::Session session(options, home->backend, home->engine);
      return call(session);
    });
  }

  std::shared_ptr<MatrixHome> home;
  la::Matrix a;
  std::vector<std::string> notes;
};

/// Throws InvalidInput if a sum has met both inf and -inf.
Graph graph_of(const la::Matrix& a, double scale);

}  // namespace lacut::detail
