// ReflectedWeibull(shape) is 1 - E^(1/shape) with E exponential. A plugin in C++.
#include <cmath>
#include <maxgrowth/plugin.hpp>

namespace {

class ReflectedWeibull {
public:
    explicit ReflectedWeibull(double shape) : shape_(shape) {
        if (!(shape > 0 && std::isfinite(shape))) {
            throw std::invalid_argument("shape must be positive and finite");
        }
    }

    static double supremum() { return 1; }

    // Whole batches go through the engine's vector kernels.
    void fill(maxgrowth::Rng& rng, std::span<double> out) const {
        rng.fill_exponential(out);
        if (shape_ != 1) {
            maxgrowth::simd::active().log(out);
            for (double& x : out) {
                x /= shape_;
            }
            maxgrowth::simd::active().exp(out);
        }
        for (double& x : out) {
            x = 1 - x;
        }
    }

    double cdf(double x) const { return x < 1 ? std::exp(-std::pow(1 - x, shape_)) : 1; }
    double quantile(double u) const { return 1 - std::pow(-std::log(u), 1 / shape_); }

private:
    double shape_;
};

}  // namespace

MAXGROWTH_PLUGIN(maxgrowth::export_law<ReflectedWeibull>(
    "ReflectedWeibull", "1 - E^(1/shape) with E exponential; shape 1 is the paper's law.",
    {{"shape", 1.0}}))
