target_sources(gifsnug_io PRIVATE
  folder.cpp
  input_file.cpp
  name_order.cpp
  output_file.cpp)
