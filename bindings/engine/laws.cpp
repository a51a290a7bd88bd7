#include "laws.hpp"

#include "maxgrowth/laws/affine.hpp"
#include "maxgrowth/laws/capped.hpp"
#include "maxgrowth/laws/mixture.hpp"
#include "maxgrowth/laws/positive.hpp"
#include "maxgrowth/laws/tabulated.hpp"
#include "maxgrowth/unbounded_laws.hpp"

namespace maxgrowth::detail::compiled {

AnyLaw discrete(const std::vector<Atom>& atoms) {
    return atoms.size() == 1 ? AnyLaw(Constant(atoms[0].charge)) : AnyLaw(Discrete(atoms));
}
AnyLaw uniform(double low, double high) { return AnyLaw(Uniform(low, high)); }
AnyLaw reflected_exponential(double rate, double supremum) {
    return AnyLaw(ReflectedExponential(rate, supremum));
}
AnyLaw exponential(double rate) { return AnyLaw(Exponential(rate)); }
AnyLaw gumbel(double loc, double scale) { return AnyLaw(Gumbel(loc, scale)); }
AnyLaw normal(double mean, double sd) { return AnyLaw(Normal(mean, sd)); }
AnyLaw log_normal(double mu, double sigma) { return AnyLaw(LogNormal(mu, sigma)); }
AnyLaw gamma(double shape, double scale) { return AnyLaw(Gamma(shape, scale)); }
AnyLaw tabulated(QuantileTable table, double supremum) {
    return AnyLaw(Tabulated(std::move(table), supremum));
}
AnyLaw diluted(const AnyLaw& law, double p) { return AnyLaw(Diluted(law, p)); }
AnyLaw affine(const AnyLaw& law, double scale, double shift, double least) {
    return AnyLaw(Affine(law, scale, shift, least));
}
AnyLaw mixture(const std::vector<AnyLaw>& laws, const std::vector<double>& probabilities) {
    return AnyLaw(Mixture(laws, probabilities));
}
AnyLaw capped(const AnyLaw& law, double cap) { return AnyLaw(Capped(law, cap)); }

void draw_charges(const AnyLaw& law, std::span<double> out, std::uint64_t seed,
                  const Control& control) {
    Rng rng({.seed = seed});
    const std::size_t batch = law.traits().batch;
    for (std::size_t done = 0; done < out.size(); done += batch) {
        control.check();
        const auto part = out.subspan(done, std::min(batch, out.size() - done));
        law.fill(rng, part);
        check_charges(part, law.supremum());
    }
}

MarkovChain markov_chain(const Matrix& transition) { return MarkovChain(transition); }

}  // namespace maxgrowth::detail::compiled
