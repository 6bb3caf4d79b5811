/* The C interface from outside. */
#include <lacut/lacut.h>
#include <stdio.h>

int main(void) {
  const int32_t u[] = {0, 1, 0};
  const int32_t v[] = {1, 2, 2};
  const double costs[] = {2, 1, -3};
  lacut_graph* graph = NULL;
  if (lacut_graph_from_edges(-1, 3, u, v, costs, &graph) != LACUT_OK) return 1;

  int32_t labels[3];
  lacut_result result;
  if (lacut_solve(graph, NULL, labels, &result) != LACUT_OK) return 1;
  printf("%g %d %d %d %d\n", result.objective, result.status, labels[0], labels[1], labels[2]);

  const lacut_options wrong = {.mode = "quick"};
  const lacut_code code = lacut_solve(graph, &wrong, labels, &result);
  printf("%d %.12s\n", code, lacut_last_error());
  lacut_graph_free(graph);
  printf("%d\n", lacut_graph_read("no such file", &graph));
  return 0;
}
