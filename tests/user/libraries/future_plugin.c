#include <stdint.h>

uint64_t whalefarm_plugin_interface(void) { return UINT64_MAX; }
