#include "whalefarm/algorithms/registry.h"

#include "whalefarm/algorithms/hillvallea.h"
#include "whalefarm/algorithms/wsa.h"
#include "whalefarm/algorithms/wsa_ic.h"
#include "whalefarm/core/text.h"

namespace whalefarm {

const std::vector<AlgorithmEntry>& algorithms() {
  static const std::vector<AlgorithmEntry> table = {
      wsa_ic_entry(),
      wsa_entry(),
      hillvallea_entry(),
  };
  return table;
}

const AlgorithmEntry& find_algorithm(std::string_view name) {
  std::vector<std::string> known;
  for (const AlgorithmEntry& entry : algorithms()) {
    if (equal_ignoring_case(entry.name, name)) return entry;
    known.push_back(entry.name);
  }
  throw InputError("{}", unknown_name_message("algorithm", name, known));
}

}  // namespace whalefarm
