// Time for a draw or a step. The engine is timed through its public functions, so pilots, perfect
// starts and thread start-up all count.
#include "maxgrowth/maxgrowth.hpp"
#include "report.hpp"

namespace bench {
namespace {

namespace mg = maxgrowth;

// estimate(seed) does n items. Every call has a seed of its own.
void add_engine(const std::string& name, const auto& estimate) {
    add(name, [=] {
        return [=] {
            static std::uint64_t seed = 0;
            return 1 / static_cast<double>(estimate(++seed).n);
        };
    });
}

// Through AnyLaw, as Python calls it.
void add_perfect(const std::string& name, const mg::AnyLaw& law, std::uint64_t n,
                 mg::PerfectOptions options, unsigned threads = 1) {
    add_engine("draw/" + name, [=](std::uint64_t seed) {
        return mg::estimate_perfect(law, n, seed, options, {.threads = threads});
    });
}

void add_forward(const std::string& name, const mg::AnyLaw& law, std::uint64_t n) {
    add_engine("step/forward/" + name, [=](std::uint64_t seed) {
        return mg::estimate_forward(law, n, seed, {.threads = 1});
    });
}

// A vertex of a square should cost at most this many plain steps.
void add_square(const std::string& name, const mg::AnyLaw& law, double most) {
    constexpr std::size_t side = 1000;
    add("vertex/square/" + name, [=] {
        return [=, seed = std::uint64_t{0}]() mutable {
            mg::passage_times(law, side - 1, 1, ++seed, {.rows = side}, {.threads = 1});
            return 1.0 / (side * side);
        };
    });
    goals().push_back(
        {name + (" vertices in the time of " + mg::detail::to_text(most) + " plain steps"),
         "vertex/square/" + name, "step/plain/paper", 1, most});
}

}  // namespace

void add_speed() {
    const mg::AnyLaw paper{mg::ReflectedExponential()};
    const mg::PerfectOptions sandwich{.algorithm = mg::Algorithm::sandwich};
    const mg::PerfectOptions bounding{.algorithm = mg::Algorithm::bounding};
    for (const auto& [name, law, least] :
         {std::tuple(std::string("paper"), paper, 2.5),
          {"Uniform(0, 1)", mg::AnyLaw(mg::Uniform(0, 1)), 3.5},
          {"Uniform(-1, 1)", mg::AnyLaw(mg::Uniform(-1, 1)), 3},
          {"BarakErdos(0.5)", mg::AnyLaw(mg::BarakErdos(0.5)), 2.5}}) {
        add_perfect("sandwich/" + name, law, 1'000'000, sandwich);
        add_perfect("bounding/" + name, law, 4'000'000, bounding);
        goals().push_back({"bounding / sandwich, " + name, "draw/bounding/" + name,
                           "draw/sandwich/" + name, least});
    }
    add_perfect("bounding/paper/two threads", paper, 8'000'000, bounding, 2);
    add_perfect("triangular/paper", paper, 500'000, {.ell = 0.7});
    add_perfect("sandwich/BarakErdos(0.3)", mg::AnyLaw(mg::BarakErdos(0.3)), 500'000, sandwich);
    for (const auto& [name, law, n, most] :
         {std::tuple("BarakErdos(0.01)", mg::AnyLaw(mg::BarakErdos(0.01)), 2000, 100.0),
          {"BarakErdos(0.001)", mg::AnyLaw(mg::BarakErdos(0.001)), 100, 1500},
          {"BarakErdos(1e-5)", mg::AnyLaw(mg::BarakErdos(1e-5)), 1, 500'000},
          {"Diluted(Uniform, 0.01)", mg::AnyLaw(mg::Diluted(mg::Uniform(), 0.01)), 300, 500}}) {
        add_perfect(std::string("geodesic/") + name, law, n, {});
        goals().push_back(
            {name + (" draws in the time of " + mg::detail::to_text(most) + " literal ones"),
             std::string("draw/geodesic/") + name, "draw/literal/paper", 1, most});
    }
    add_square("BarakErdos(0.5)", mg::AnyLaw(mg::BarakErdos(0.5)), 2);
    add_square("paper", paper, 15);
    add_forward("paper", paper, 100'000'000);
    add_forward("BarakErdos(0.0001)", mg::AnyLaw(mg::BarakErdos(0.0001)), 100'000'000);

    goals().insert(
        goals().end(),
        {
            {"bounding / literal, paper's law", "draw/bounding/paper", "draw/literal/paper", 80},
            {"sandwich / literal, paper's law", "draw/sandwich/paper", "draw/literal/paper", 22},
            {"Algorithm 1 / literal, paper's law", "draw/triangular/paper", "draw/literal/paper",
             5},
            {"sandwich / literal, BarakErdos(0.3)", "draw/sandwich/BarakErdos(0.3)",
             "draw/literal/BarakErdos(0.3)", 100},
            {"forward / plain, paper's law", "step/forward/paper", "step/plain/paper", 7},
            {"forward on BarakErdos(0.0001) / plain on the paper's law",
             "step/forward/BarakErdos(0.0001)", "step/plain/paper", 1},
            {"two threads / one", "draw/bounding/paper/two threads", "draw/bounding/paper", 1.8},
        });
}

}  // namespace bench
