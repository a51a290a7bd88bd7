// A law given by a table of its quantile function, in polynomial pieces.
//
// The variable is the log-odds y = log(u / (1 - u)), which resolves both tails. Draws and the cdf
// come from the same pieces, so the three describe one law to rounding.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "maxgrowth/laws.hpp"
#include "maxgrowth/laws/quantile_table.hpp"

namespace maxgrowth::detail {

// A ChargeSampler with a cdf and a quantile function. The table must be increasing.
class Tabulated {
public:
    // The supremum may be +inf, though the table ends where the tail is negligible.
    Tabulated(QuantileTable table, double supremum)
        : table_(std::move(table)), supremum_(supremum) {
        const std::size_t pieces = table_.lows.size();
        if (pieces == 0 || table_.highs.size() != pieces || table_.log_odds.size() != pieces + 1 ||
            table_.coefficients.size() % pieces != 0) {
            throw std::invalid_argument("the parts of a quantile table do not fit together");
        }
        degree_ = table_.coefficients.size() / pieces;
        for (std::size_t i = 0; i < pieces; ++i) {
            slopes_.push_back(1 / (table_.log_odds[i + 1] - table_.log_odds[i]));
        }
        guide_.push_back(0);
        for (std::size_t cell = 1; cell < cells; ++cell) {
            const double y = static_cast<double>(cell) / cells_per_unit - guided;
            guide_.push_back(search(y, 0, pieces - 1));
        }
        guide_.push_back(pieces - 1);
    }

    double supremum() const { return supremum_; }

    Traits traits() const {
        return {.has_cdf = true,
                .has_quantile = true,
                .draw_cost = cost::piecewise_draw,
                .function_cost = cost::piecewise_draw,
                .cdf_cost = cost::tabulated_cdf,
                .error = table_.error};
    }

    void fill(Rng& rng, std::span<double> out) const {
        rng.fill_uniform(out);
        upper_quantile(out);
    }

    void upper_quantile(std::span<double> tails) const {
        for (double& s : tails) {
            s = larger(1 - s, 1e-300) / larger(s, 1e-300);
        }
        simd::active().log(tails);
        for (double& y : tails) {
            const auto cell = static_cast<std::size_t>(static_cast<std::int32_t>(
                std::clamp((y + guided) * cells_per_unit, 0.0, cells - 1.0)));
            const std::size_t i = search(y, guide_[cell], guide_[cell + 1]);
            const double t = smaller(larger((y - table_.log_odds[i]) * slopes_[i], 0), 1);
            y = smaller(table_.lows[i] + larger(rise(i, t), 0), table_.highs[i]);
        }
    }

    void cdf(std::span<double> values) const {
        for (double& x : values) {
            x = -log_odds_at(x);
        }
        simd::active().exp(values);
        for (double& x : values) {
            x = 1 / (1 + x);
        }
    }

private:
    // The guide narrows the search for a piece, where nearly all draws fall.
    static constexpr double guided = 8, cells_per_unit = 256;
    static constexpr auto cells = static_cast<std::size_t>(2 * guided * cells_per_unit);

    std::size_t search(double y, std::size_t first, std::size_t last) const {
        const double* ends = table_.log_odds.data() + 1;
        return static_cast<std::size_t>(std::lower_bound(ends + first, ends + last, y) - ends);
    }

    double rise(std::size_t piece, double t) const {
        const double* c = table_.coefficients.data() + piece * degree_;
        double total = 0;
        for (std::size_t k = degree_; k-- > 0;) {
            total = (total + c[k]) * t;
        }
        return total;
    }

    double log_odds_at(double x) const {
        if (x < table_.lows.front() || x >= table_.highs.back()) {
            return x < table_.lows.front() ? -infinity : infinity;
        }
        const auto i = static_cast<std::size_t>(
            std::upper_bound(table_.lows.begin(), table_.lows.end(), x) - table_.lows.begin() - 1);
        return x >= table_.highs[i] ? table_.log_odds[i + 1]
                                    : table_.log_odds[i] + share_at(i, x) / slopes_[i];
    }

    // Inverts a piece by Newton's method, with bisection where that would leave the bracket.
    double share_at(std::size_t piece, double x) const {
        constexpr int most_steps = 60;
        constexpr double last_step = 1e-8;  // convergence is quadratic
        const double* c = table_.coefficients.data() + piece * degree_;
        const double wanted = x - table_.lows[piece];
        double low = 0;
        double high = 1;
        double t = wanted / (table_.highs[piece] - table_.lows[piece]);
        for (int step = 0; step < most_steps; ++step) {
            double value = 0;
            double slope = 0;
            for (std::size_t k = degree_; k-- > 0;) {
                slope = slope * t + value + c[k];
                value = (value + c[k]) * t;
            }
            (value < wanted ? low : high) = t;
            const double next = t - (value - wanted) / slope;
            if (std::abs(next - t) < last_step) {
                return std::clamp(next, 0.0, 1.0);
            }
            t = next > low && next < high ? next : (low + high) / 2;
        }
        return t;
    }

    QuantileTable table_;
    double supremum_;
    std::size_t degree_ = 0;
    std::vector<double> slopes_;  // of t against y
    std::vector<std::size_t> guide_;
};

}  // namespace maxgrowth::detail
