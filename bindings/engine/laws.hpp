// The built-in laws, and models.
#pragma once

#include "maxgrowth/laws/quantile_table.hpp"
#include "model.hpp"

namespace maxgrowth::detail::compiled {

AnyLaw discrete(const std::vector<Atom>& atoms);
AnyLaw uniform(double low, double high);
AnyLaw reflected_exponential(double rate, double supremum);
AnyLaw exponential(double rate);
AnyLaw gumbel(double loc, double scale);
AnyLaw normal(double mean, double sd);
AnyLaw log_normal(double mu, double sigma);
AnyLaw gamma(double shape, double scale);
AnyLaw tabulated(QuantileTable table, double supremum);
AnyLaw diluted(const AnyLaw& law, double p);
AnyLaw affine(const AnyLaw& law, double scale, double shift, double least);
AnyLaw mixture(const std::vector<AnyLaw>& laws, const std::vector<double>& probabilities);
AnyLaw capped(const AnyLaw& law, double cap);

// Checked charges.
void draw_charges(const AnyLaw& law, std::span<double> out, std::uint64_t seed,
                  const Control& control);

MarkovChain markov_chain(const Matrix& transition);

}  // namespace maxgrowth::detail::compiled
