gifsnug_add_test(lz
  SOURCES entropy_test.cpp known_results_test.cpp parse_test.cpp stream_test.cpp
  LIBRARIES gifsnug::lz)
