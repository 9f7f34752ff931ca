gifsnug_add_tool_tests(browser playback report)
set_tests_properties(browser_playback browser_report PROPERTIES
                     SKIP_REGULAR_EXPRESSION "Chromium is not on PATH")
