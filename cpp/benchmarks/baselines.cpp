// The baselines have a file of their own: beside the engine, the compiler runs out of its budget
// for inlining, and they come out slower than they should.
#include "baselines.hpp"

#include "maxgrowth/run/moments.hpp"
#include "report.hpp"

namespace bench {
namespace {

template <class Law>
void add_literal(const std::string& name, Law law) {
    add("draw/literal/" + name, [=] {
        return [algorithm = baseline::Literal(law, 0.7)]() mutable {
            benchmark::DoNotOptimize(algorithm.draw());
            return 1.0;
        };
    });
}

}  // namespace

void add_baselines() {
    add_literal("paper", baseline::ReflectedExponential{});
    add_literal("BarakErdos(0.3)", baseline::BarakErdos{0.3});
    add("step/plain/paper", [] {
        return [chain = baseline::Plain<baseline::ReflectedExponential>{}]() mutable {
            benchmark::DoNotOptimize(chain.run(100'000));
            return 1e-5;
        };
    });

    add("variance x time/paper/literal", [] {
        return [algorithm = baseline::Literal(baseline::ReflectedExponential{}, 0.7),
                gains = std::vector<double>(10'000)]() mutable {
            for (double& gain : gains) {
                gain = maxgrowth::detail::larger(algorithm.draw(), 0);
            }
            return maxgrowth::detail::Moments::of(gains).variance() /
                   static_cast<double>(gains.size());
        };
    });
}

}  // namespace bench
