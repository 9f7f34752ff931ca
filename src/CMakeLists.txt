find_package(Threads REQUIRED)
find_package(hwy REQUIRED)

gifsnug_add_library(gifsnug gifsnug
  base/public_types.cpp)
target_compile_definitions(gifsnug PRIVATE GIFSNUG_VERSION="${PROJECT_VERSION}")
target_link_libraries(gifsnug PRIVATE hwy::hwy Threads::Threads)
