gifsnug_add_test(capi SOURCES capi_test.cpp LIBRARIES gifsnug::gifsnug)
