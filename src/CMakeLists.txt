add_library(lacut_public_headers INTERFACE)
target_include_directories(lacut_public_headers INTERFACE include)

lacut_layer(lacut_graph graph
  SOURCES all_pairs.cpp edge_view.cpp generate.cpp graph.cpp near_pairs.cpp node_ids.cpp pairs.cpp
          square.cpp tamed_pairs.cpp
  PUBLIC lacut_kernels lacut_public_headers)

lacut_layer(lacut_io io
  SOURCES read_graph.cpp write_graph.cpp
          formats/certificate.cpp formats/counted_edges.cpp formats/dimacs.cpp formats/edge_doubts.cpp
          formats/edge_lines.cpp formats/edge_table.cpp formats/edge_writer.cpp formats/foreign.cpp
          formats/label_writer.cpp formats/labels.cpp formats/matrix.cpp formats/matrix_market.cpp
          formats/metis.cpp formats/networkx.cpp formats/npy.cpp formats/npy_graph.cpp formats/pajek.cpp
          formats/table.cpp formats/triangle.cpp formats/vertex_labels.cpp
          system/${LACUT_SYSTEM_FAMILY}.cpp system/${LACUT_SYSTEM_FAMILY}_decoder.cpp
          table/edge_header.cpp table/edge_readings.cpp table/header_names.cpp table/hidden_matrices.cpp
          table/matrix_readings.cpp table/reading.cpp table/sample.cpp
          text/decimal_mark.cpp text/encoding.cpp text/fields.cpp text/input_file.cpp text/node_names.cpp
          text/output_file.cpp text/records.cpp text/separator.cpp text/split_lines.cpp
          text/text_reader.cpp text/trial_split.cpp
  PUBLIC lacut_graph ZLIB::ZLIB lacut_text_libraries)

lacut_layer(lacut_verify verify
  SOURCES bound.cpp clustering.cpp decided_edges.cpp long_sum.cpp reduced_graph.cpp stated_costs.cpp
  PUBLIC lacut_graph)

lacut_layer(lacut_solver solver
  SOURCES constraints.cpp driver.cpp edge_source.cpp judge.cpp run.cpp scaling.cpp witness.cpp
          levels/hierarchy.cpp levels/joins.cpp levels/plain_method.cpp
          modes/primal_dual.cpp modes/search.cpp modes/user_steps.cpp modes/whereabouts.cpp
          dual/packing.cpp dual/relaxation.cpp dual/sweeps.cpp
          refine/local_search.cpp refine/recombine.cpp refine/v_cycle.cpp
          anneal/anneal.cpp anneal/row_gains.cpp anneal/table_gains.cpp
          absent/method.cpp absent/stages.cpp
          image/seeds.cpp image/segment.cpp image/source.cpp
          lifted/bridges.cpp lifted/connected_gains.cpp lifted/method.cpp
          exact/branch_and_cut.cpp exact/cycles.cpp exact/instance.cpp exact/polytope.cpp
          exact/prove.cpp exact/proximal.cpp exact/separation.cpp
          exact/subsets.cpp exact/two_partitions.cpp exact/wheels.cpp
          exact/$<IF:$<BOOL:${LACUT_HAS_CLP}>,clp,no_library>.cpp
  PUBLIC lacut_graph lacut_lp_library)

lacut_layer(lacut_api api
  SOURCES blocks.cpp certificate.cpp check_options.cpp device_arrays.cpp linked_nodes.cpp
          matrix.cpp names.cpp phase_times.cpp session.cpp solve.cpp solve_on_device.cpp
          backends/choice.cpp backends/host_engine.cpp backends/hybrid_engine.cpp backends/libraries.cpp
          c/graph.cpp c/guard.cpp c/solve.cpp
          check/check.cpp check/checked_engine.cpp check/kernel.cpp check/table.cpp
          image/load.cpp image/segment.cpp
  PUBLIC lacut_io
  PRIVATE lacut_solver lacut_reference lacut_verify)
set_property(SOURCE api/solve.cpp
             PROPERTY COMPILE_DEFINITIONS LACUT_VERSION="${PROJECT_VERSION}")

# Everything but the device code, NVIDIA's libraries and the team, for which tests and benchmarks
# substitute their own.
add_library(lacut_host_code INTERFACE)
target_link_libraries(lacut_host_code INTERFACE lacut_api
  $<IF:$<BOOL:$<TARGET_PROPERTY:LACUT_STANDS_ALONE>>,lacut_no_openmp,lacut_openmp>)
foreach(layer kernels graph io verify solver reference api)
  target_sources(lacut_host_code INTERFACE $<TARGET_OBJECTS:lacut_${layer}>)
endforeach()

# The headers of all layers, for tests and benchmarks.
add_library(lacut_internals INTERFACE)
target_link_libraries(lacut_internals INTERFACE lacut_api lacut_reference lacut_verify)

function(lacut_add_device_code name)
  add_library(${name} STATIC ${PROJECT_SOURCE_DIR}/src/api/backends/cuda_engine.cu)
  set_target_properties(${name} PROPERTIES CUDA_VISIBILITY_PRESET hidden LINKER_LANGUAGE CXX)
  target_compile_options(${name} PRIVATE
    --extended-lambda --expt-relaxed-constexpr --fmad=false --threads=0
    $<$<BOOL:${LACUT_WERROR}>:--Werror=all-warnings>)
  target_include_directories(${name} PRIVATE
    $<TARGET_PROPERTY:lacut_api,INCLUDE_DIRECTORIES>)
endfunction()

add_library(lacut_back_ends INTERFACE)
target_link_libraries(lacut_back_ends INTERFACE lacut_host_code)
if(LACUT_HAS_CUDA)
  lacut_add_device_code(lacut_device_code)
  target_link_libraries(lacut_back_ends INTERFACE lacut_device_code CUDA::cudart_static)
endif()

# The whole library, for linking into the project's own programs.
add_library(lacut_code INTERFACE)
target_link_libraries(lacut_code INTERFACE lacut_back_ends)
target_sources(lacut_code INTERFACE $<TARGET_OBJECTS:lacut_team>)

# What users link. Its dependencies are private, so they need none of them to build.
add_library(lacut SHARED)
add_library(lacut::lacut ALIAS lacut)
target_link_libraries(lacut PRIVATE lacut_code)
target_compile_features(lacut INTERFACE cxx_std_20)
target_include_directories(lacut INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(lacut PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 0.${PROJECT_VERSION_MINOR}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  INSTALL_RPATH_USE_LINK_PATH ON)
if(NOT APPLE AND NOT WIN32)
  target_link_options(lacut PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
endif()

if(LACUT_CLI)
  lacut_layer(lacut_cli_code cli
    SOURCES check.cpp console.cpp main.cpp solve.cpp tools.cpp verify.cpp watch.cpp
            system/${LACUT_SYSTEM_FAMILY}.cpp
    PRIVATE lacut_api CLI11::CLI11 nlohmann_json::nlohmann_json)
  target_compile_options(lacut_cli_code PRIVATE $<$<CONFIG:Release>:-O1>)  # nothing here is hot
  add_executable(lacut_cli $<TARGET_OBJECTS:lacut_cli_code>)
  target_link_libraries(lacut_cli PRIVATE lacut_code)
  set_target_properties(lacut_cli PROPERTIES OUTPUT_NAME lacut
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} INSTALL_RPATH_USE_LINK_PATH ON)
  # On Windows its import library would otherwise replace that of the shared library.
  set_target_properties(lacut_cli PROPERTIES ARCHIVE_OUTPUT_NAME lacut_cli)
  # In a wheel the command lies apart from the package and its libraries, so it needs none of them.
  set_target_properties(lacut_cli PROPERTIES LACUT_STANDS_ALONE ${LACUT_BUNDLE})
endif()

if(LACUT_PYTHON)
  add_subdirectory(python)
endif()
if(NOT SKBUILD)
  include(${PROJECT_SOURCE_DIR}/cmake/install.cmake)
endif()
