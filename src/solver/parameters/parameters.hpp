// All parameters of a solve, as one tree. Users get the defaults, and a test may replace any.
#pragma once

#include "solver/parameters/dual.hpp"
#include "solver/parameters/modes.hpp"
#include "solver/parameters/problems.hpp"
#include "solver/parameters/proof.hpp"

namespace lacut::solver {

struct Parameters {
  struct {
    Attempts attempts;
    BalancedMode balanced;
    BestMode best;
  } modes;
  struct {
    PlainSearch plain;
    LiftedSearch lifted;
    AbsentMoving absent;
    Forming forming;
    Cells cells;
  } problems;
  struct {
    Joining joining;
    Coarsening coarsening;
  } levels;
  struct {
    Moving moving;
    SynchronousCooling cooling;
    Annealing annealing;
  } refinement;
  struct {
    Sweeping sweeping;
    Tightening tightening;
    Batching batching;
  } dual;
  struct {
    Branching branching;
    Separating separating;
    CliqueSearch cliques;
    Ascent ascent;
  } proof;
};

}  // namespace lacut::solver
