#pragma once

#include "whalefarm/store/journal.h"
#include "whalefarm/store/results.h"

// A journal's entries of the kind kCatalogue, which pass in pieces since they may be very large.
namespace whalefarm {

void append_catalogue(Journal& journal, const Catalogue& catalogue);
Catalogue read_catalogue(const Journal& journal, const JournalEntry& entry);

}  // namespace whalefarm
