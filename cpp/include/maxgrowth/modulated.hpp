// Edge charges whose law follows a Markov chain: estimate_forward(Modulated{laws, transition},
// ...).
#pragma once

#include <vector>

#include "maxgrowth/model/model.hpp"

namespace maxgrowth {

// Each vertex is in a regime, and all the edges into it have that regime's law. The regimes are a
// stationary chain, in which transition[i][j] is the probability that j follows i. For laws of
// several kinds, use AnyLaw.
template <ChargeSampler Law>
struct Modulated {
    std::vector<Law> laws;
    std::vector<std::vector<double>> transition;
};

template <class Law>
Modulated(std::vector<Law>, std::vector<std::vector<double>>) -> Modulated<Law>;

}  // namespace maxgrowth
