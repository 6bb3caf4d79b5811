lacut_layer(lacut_reference .
  SOURCES connected.cpp contraction.cpp cycles.cpp diagonals.cpp dual.cpp image.cpp eigen.cpp input.cpp moves.cpp packing.cpp partitions.cpp
          paths.cpp selection.cpp sized.cpp
  PUBLIC lacut_solver
  PRIVATE Eigen3::Eigen)
