// A quantile function in polynomial pieces, against the log-odds log(u / (1 - u)).
#pragma once

#include <vector>

namespace maxgrowth::detail {

// Piece i covers log_odds[i] .. log_odds[i + 1], where the charge rises from lows[i] to highs[i].
// At the share t of the way it is lows[i] + c_1 t + ... + c_d t^d. Atoms need no coefficients.
struct QuantileTable {
    std::vector<double> log_odds, lows, highs;
    std::vector<double> coefficients;  // d for each piece
    double error = 0;                  // of a charge, on average
};

}  // namespace maxgrowth::detail
