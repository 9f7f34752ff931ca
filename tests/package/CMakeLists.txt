# The Python example needs a shared library, which a static build does not otherwise make.
add_library(gifsnug_loadable MODULE $<TARGET_OBJECTS:gifsnug>)
target_link_libraries(gifsnug_loadable
                      PRIVATE $<GENEX_EVAL:$<TARGET_PROPERTY:gifsnug,LINK_LIBRARIES>>)

add_subdirectory(${PROJECT_SOURCE_DIR}/examples examples)
add_test(NAME examples
         COMMAND ${GIFSNUG_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/examples_test.py
                 ${CMAKE_CURRENT_BINARY_DIR}/examples $<TARGET_FILE:gifsnug_loadable>)
list(JOIN gifsnug_left_out "," left_out)
set_tests_properties(examples PROPERTIES ENVIRONMENT GIFSNUG_WITHOUT=${left_out})
