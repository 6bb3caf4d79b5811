add_library(lacut_reference OBJECT
  cycles.cpp eigen.cpp messages.cpp moves.cpp products.cpp selection.cpp)
target_link_libraries(lacut_reference PRIVATE lacut_settings Eigen3::Eigen)
