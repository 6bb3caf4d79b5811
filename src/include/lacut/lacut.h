/* The C interface, for Julia, Rust, MATLAB and others. No exception crosses it. */
#ifndef LACUT_LACUT_H
#define LACUT_LACUT_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C */
#include <stdint.h>

#include "lacut/export.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum lacut_code {
  LACUT_OK = 0,
  LACUT_INVALID_INPUT = 1,
  LACUT_FILE_ERROR = 2,
  LACUT_BACKEND_UNAVAILABLE = 3,
  LACUT_OUT_OF_MEMORY = 4,
  LACUT_FAILED = 5
} lacut_code;

typedef enum lacut_status {
  LACUT_OPTIMAL = 0,
  LACUT_FINISHED = 1,
  LACUT_TIME_LIMIT = 2,
  LACUT_INTERRUPTED = 3
} lacut_status;

typedef struct lacut_graph lacut_graph;
/* What a solve has beside its figures: the notes, and any certificate. */
typedef struct lacut_report lacut_report;

/* All zeros are the defaults. */
typedef struct lacut_options {
  const char* mode;    /* "fast", "balanced", "best", "exact", "P", "PD", "PD+" or "D" */
  const char* backend; /* "auto", "cpu", "cuda", "graphblas" or "reference" */
  int32_t threads;
  int32_t device;
  double time_limit; /* seconds; 0: none */
  uint64_t seed;
  const int32_t* initial_labels;   /* one for each node */
  int (*interrupted)(void* state); /* polled; anything but 0 ends the solve */
  void* state;
} lacut_options;

typedef struct lacut_result {
  double objective; /* NaN in mode D */
  double lower_bound;
  double seconds;
  int32_t clusters;
  int32_t status; /* a lacut_status */
} lacut_result;

typedef struct lacut_evaluation {
  double objective;
  double quality; /* NaN, except for CPM and modularity */
  int64_t cut_edges;
  int64_t broken_constraints;
  int32_t clusters;
  int32_t disconnected_clusters; /* that base edges do not connect, in a lifted problem */
} lacut_evaluation;

typedef struct lacut_verification {
  double lower_bound;
  double objective; /* this and the gap are NaN without labels */
  double gap;
  int32_t is_optimal;
} lacut_verification;

/* Called after each level, with the options' `state`. Anything but 0 ends the solve. */
typedef int (*lacut_progress)(void* state, const char* phase, int32_t level, double objective,
                              double lower_bound, double seconds);

/* Copies the edges. With nodes < 0, the largest id is the last node. */
LACUT_API lacut_code lacut_graph_from_edges(int64_t nodes, int64_t edges, const int32_t* u,
                                            const int32_t* v, const double* costs,
                                            lacut_graph** graph);
/* The same without a copy, so the arrays must not change or go while the graph lives. If `v` is
   NULL, `u` holds both ends of each edge in turn. Lifted edges and absent pairs make a copy. */
LACUT_API lacut_code lacut_graph_borrow_edges(int64_t nodes, int64_t edges, const int32_t* u,
                                              const int32_t* v, const double* costs,
                                              lacut_graph** graph);
LACUT_API lacut_code lacut_graph_borrow_float_edges(int64_t nodes, int64_t edges, const int32_t* u,
                                                    const int32_t* v, const float* costs,
                                                    lacut_graph** graph);
/* Copies a square matrix A in compressed rows, with nodes + 1 offsets from 0. A symmetric one gives
   each edge once; any other gives A + A^T, and a note. */
LACUT_API lacut_code lacut_graph_from_csr(int64_t nodes, const int32_t* offsets,
                                          const int32_t* columns, const double* values,
                                          lacut_graph** graph);
/* Copies more edges into the graph, which are lifted: they pay, but never connect a cluster. If it
   fails, the graph stays as it was. */
LACUT_API lacut_code lacut_graph_add_lifted_edges(lacut_graph* graph, int64_t edges,
                                                  const int32_t* u, const int32_t* v,
                                                  const double* costs);
/* Give the pairs that are not listed a cost: a constant of at most 0, that of the constant Potts
   model, or that of modularity. `node_sizes` may be NULL. If one fails, the graph stays as it was.
 */
LACUT_API lacut_code lacut_graph_set_absent_cost(lacut_graph* graph, double cost);
LACUT_API lacut_code lacut_graph_set_cpm(lacut_graph* graph, double resolution,
                                         const double* node_sizes);
LACUT_API lacut_code lacut_graph_set_modularity(lacut_graph* graph, double resolution);
/* For CPM and modularity: the quality that belongs to an objective, or its bound to a lower bound.
 */
LACUT_API lacut_code lacut_graph_quality(const lacut_graph* graph, double objective,
                                         double* quality);
LACUT_API lacut_code lacut_graph_read(const char* path, lacut_graph** graph);
LACUT_API int32_t lacut_graph_nodes(const lacut_graph* graph);
/* What was guessed or converted on the way in, from the index 0 until NULL. Valid until the graph
   changes. */
LACUT_API const char* lacut_graph_note(const lacut_graph* graph, int32_t index);
/* Likewise, where its file could also be read in another way. */
LACUT_API const char* lacut_graph_warning(const lacut_graph* graph, int32_t index);
LACUT_API void lacut_graph_free(lacut_graph* graph);

/* `labels` has room for one label for each node. It and `options` may be NULL. */
LACUT_API lacut_code lacut_solve(const lacut_graph* graph, const lacut_options* options,
                                 int32_t* labels, lacut_result* result);

/* The same with a report, which you free. `progress` may be NULL, and so may `report` unless a
   certificate is wanted. */
LACUT_API lacut_code lacut_solve_with_report(const lacut_graph* graph, const lacut_options* options,
                                             lacut_progress progress, int32_t wants_certificate,
                                             int32_t* labels, lacut_result* result,
                                             lacut_report** report);
/* From the index 0 until NULL. What a report hands out is valid until it is freed. */
LACUT_API const char* lacut_report_note(const lacut_report* report, int32_t index);
LACUT_API lacut_code lacut_report_write_certificate(const lacut_report* report, const char* path);
/* The certificate's arrays, with an entry for each edge. Either may be NULL. */
LACUT_API lacut_code lacut_report_edges(const lacut_report* report, int64_t* edges,
                                        const double** reparametrised_costs,
                                        const uint8_t** decided);
LACUT_API void lacut_report_free(lacut_report* report);

/* Checks the certificate in a file. `labels` may be NULL. */
LACUT_API lacut_code lacut_verify(const lacut_graph* graph, const char* path, const int32_t* labels,
                                  lacut_verification* verification);
/* Scores any clustering: one number for each node. */
LACUT_API lacut_code lacut_evaluate(const lacut_graph* graph, const int32_t* labels,
                                    lacut_evaluation* evaluation);

/* Why the last call on this thread failed; "" if it did not. Valid until the next call. */
LACUT_API const char* lacut_last_error(void);
LACUT_API const char* lacut_version(void);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
