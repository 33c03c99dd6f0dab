// The detector beside the threshold rule, with a row for each family and strength of cheat.
#pragma once

#include "shared/json.h"
#include "tools/cheat/evaluation.h"

namespace throng {

/// The rule gets the threshold that flags as many honest windows as the network does.
Json compare_with_rule(std::span<const Example> examples, const Scores& network,
                       const Scores& rule);
void print_comparison(const Json& rows, const std::string& origin, const DataCensus& census);

}  // namespace throng
