// What a Matrix holds.
#pragma once

#include <list>
#include <mutex>

#include "api/session.hpp"
#include "lacut/matrix.hpp"

namespace lacut::detail {

/// The engine that some matrices live in. Its memory serves one thread at a time.
class MatrixHome {
 public:
  explicit MatrixHome(const Options& options)
      : backend(options.backend),
        threads(options.threads),
        engine(api::make_engine(backend, options)) {}
  MatrixHome(const MatrixHome&) = delete;
  MatrixHome& operator=(const MatrixHome&) = delete;
  ~MatrixHome() { free_discarded(); }

  template <class Call>
  auto in_turn(Call call) {
    const std::scoped_lock lock(turn_);
    free_discarded();
    return call();
  }

  /// It never waits for a turn. The thread that has it may be waiting, in a callback, for a lock of
  /// this one, such as Python's.
  void discard(std::list<la::Matrix>& matrices) noexcept;

  const Backend backend;
  const int threads;
  const std::shared_ptr<solver::Engine> engine;

 private:
  void free_discarded() noexcept;

  std::recursive_mutex turn_;
  std::mutex of_discarded_;
  std::list<la::Matrix> discarded_;
};

struct MatrixData {
  MatrixData(std::shared_ptr<MatrixHome> its_home, la::Matrix matrix,
             std::vector<std::string> its_notes)
      : home(std::move(its_home)),
        a(storage.emplace_back(std::move(matrix))),
        notes(std::move(its_notes)) {}
  MatrixData(const MatrixData&) = delete;
  MatrixData& operator=(const MatrixData&) = delete;
  ~MatrixData() { home->discard(storage); }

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
      return home->in_turn([&] {
        api::Session session(options, home->backend, home->engine);
        return call(session);
      });
    });
  }

  std::shared_ptr<MatrixHome> home;
  std::list<la::Matrix> storage;  ///< of A alone, so that discarding it needs no memory
  const la::Matrix& a;
  std::vector<std::string> notes;
};

/// Throws InvalidInput if a sum has met both inf and -inf.
Graph graph_of(const la::Matrix& a, double scale);

}  // namespace lacut::detail
