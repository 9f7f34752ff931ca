target_sources(gifsnug PRIVATE decoder.cpp encoder.cpp handle.cpp)
