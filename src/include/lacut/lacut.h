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

/* Copies the edges. With nodes < 0, the largest id is the last node. */
LACUT_API lacut_code lacut_graph_from_edges(int64_t nodes, int64_t edges, const int32_t* u,
                                            const int32_t* v, const double* costs,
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
LACUT_API void lacut_graph_free(lacut_graph* graph);

/* `labels` has room for one label for each node. It and `options` may be NULL. */
LACUT_API lacut_code lacut_solve(const lacut_graph* graph, const lacut_options* options,
                                 int32_t* labels, lacut_result* result);

/* Why the last call on this thread failed; "" if it did not. Valid until the next call. */
LACUT_API const char* lacut_last_error(void);
LACUT_API const char* lacut_version(void);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
