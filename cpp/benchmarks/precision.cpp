// Variance times time, on one thread: the nanoseconds that a standard error of 1 would take.
// Pilots are left out, since they do not grow with the run; starting the chains counts.
#include "maxgrowth/maxgrowth.hpp"
#include "report.hpp"

namespace bench {
namespace {

namespace mg = maxgrowth;
using Model = mg::Model<mg::AnyLaw>;

struct Case {
    std::string name;
    mg::AnyLaw law;
    std::vector<mg::Atom> atoms = {};
    bool perfect = true;
};

// prepare(seed, control) runs a pilot and returns block(index, control), which gives Moments.
void add_method(const std::string& name, std::uint64_t blocks, const auto& prepare) {
    add("variance x time/" + name, [=] {
        static std::uint64_t seed = 0;
        mg::Control pilot;
        return [blocks, block = prepare(++seed, pilot), next = std::uint64_t{0}]() mutable {
            mg::Control control;
            mg::Moments total;
            for (std::uint64_t left = blocks; left > 0; --left) {
                total.merge(block(next++, control));
            }
            return total.standard_error() * total.standard_error();
        };
    });
}

void add_case(const Case& one) {
    const Model model(one.law);
    if (one.perfect) {
        add_method(one.name + "/perfect", 4, [=](std::uint64_t seed, mg::Control& pilot) {
            return [sampler = mg::PerfectSampler(model, {}, seed, pilot)](std::uint64_t block,
                                                                          mg::Control& control) {
                return sampler.summarise(0, block, sampler.block_size(), control);
            };
        });
    }
    // Chains as long as those of a long run.
    constexpr std::uint64_t long_run = 100'000'000'000;
    const std::uint64_t blocks = 24;
    add_method(one.name + "/forward", blocks, [=](std::uint64_t seed, mg::Control& pilot) {
        const mg::Stationary chains(model, seed, pilot);
        const std::uint64_t length = chains.layout(long_run).length;
        return [=](std::uint64_t block, mg::Control& control) {
            return mg::forward_block(chains, 0, block, length, control);
        };
    });
    add_method(one.name + "/smoothed", blocks, [=](std::uint64_t seed, mg::Control& pilot) {
        const mg::Smoothed smoothed(mg::Stationary(model, seed, pilot), one.atoms, pilot);
        const std::uint64_t length = smoothed.layout(long_run).length;
        return [=](std::uint64_t block, mg::Control& control) {
            return smoothed.run(0, block, length, control).smoothed;
        };
    });
}

}  // namespace

void add_precision() {
    const std::string literal = "variance x time/paper/literal";
    const std::vector<Case> cases{
        {"paper", mg::AnyLaw(mg::ReflectedExponential())},
        {"Uniform(0, 1)", mg::AnyLaw(mg::Uniform(0, 1))},
        {"Uniform(-1, 1)", mg::AnyLaw(mg::Uniform(-1, 1))},
        {"TwoPoint(0.5, -1)",
         mg::AnyLaw(mg::Discrete({{1, 0.5}, {-1, 0.5}})),
         {{1, 0.5}, {-1, 0.5}}},
        {"BarakErdos(0.01)", mg::AnyLaw(mg::BarakErdos(0.01)), {{1, 0.01}}},
        {"Diluted(Uniform, 0.05)", mg::AnyLaw(mg::Diluted(mg::Uniform(), 0.05)), {}, false},
    };
    for (std::size_t i = 0; i < cases.size(); ++i) {
        add_case(cases[i]);
        if (i < 3) {
            goals().push_back({"variance x time: literal / smoothed, " + cases[i].name,
                               "variance x time/" + cases[i].name + "/smoothed", literal, 25'000});
        }
    }
}

}  // namespace bench
