// Estimates C(F) for a law of the program's own: the difference of two uniform variables.
#include <cstdio>
#include <maxgrowth/maxgrowth.hpp>

struct Tent {
    static double supremum() { return 1; }
    double operator()(maxgrowth::Rng& rng) const {
        const double gain = rng.uniform();
        return gain - rng.uniform();
    }
};

int main() try {
    const auto perfect = maxgrowth::estimate_perfect(Tent{}, 20'000, /*seed=*/1);
    const auto forward = maxgrowth::estimate_forward(Tent{}, 5'000'000, /*seed=*/2);
    std::printf("perfect %.5f +/- %.5f\n", perfect.value, perfect.standard_error);
    std::printf("forward %.5f +/- %.5f\n", forward.value, forward.standard_error);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
