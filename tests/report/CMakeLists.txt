whalefarm_add_tests(report whalefarm::report)
add_dependencies(report_test whalefarm whalefarm-report)
