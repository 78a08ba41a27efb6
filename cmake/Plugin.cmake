# Makes <name>.so, which a job file can name as a `plugin`, from the source files that follow.
function(whalefarm_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  set_target_properties(${name} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden)
  target_link_libraries(${name} PRIVATE whalefarm::algorithms)
  # A missing function is then reported by the linker, and not when a job loads the plugin.
  target_link_options(${name} PRIVATE LINKER:--no-undefined)
endfunction()
