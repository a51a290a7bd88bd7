// A law's cdf, and the table of it that quick quadratures read.
#pragma once

#include <cmath>
#include <functional>
#include <span>
#include <vector>

#include "maxgrowth/discrete.hpp"
#include "maxgrowth/smoothed/kernel_data.hpp"

namespace maxgrowth::detail {

// What a quadrature needs of the law. No particle lands below `bottom` or above `top`, seen from
// the front, and none behind the first `ranks` can win. In a task graph, `cdf` is that of a
// vertex's charge plus the highest of the `edges`.
struct CdfSource {
    std::function<void(std::span<double>)> cdf;
    double bottom, top;
    std::size_t ranks;
    double value_cost, call_cost;  // nominal nanoseconds
    std::vector<Atom> edges = {};
    double least_argument = no_edge;  // up to which `cdf` is 0

    // Overwrites them with the cdf, and returns the cost of that.
    double evaluate(std::span<double> values) const {
        if (values.empty()) {
            return 0;
        }
        cdf(values);
        return call_cost + static_cast<double>(values.size()) * value_cost;
    }
};

// A table of the cdf on [top - length, top], laid out as simd::CdfTable.
class CdfGrid {
public:
    CdfGrid(const CdfSource& source, double length, std::size_t nodes)
        : grid_{source.top, length / static_cast<double>(nodes), nodes, 1} {
        constexpr std::size_t phases = simd::CdfTable::phases;
        constexpr double just_under = 1e-6;  // of a cell, to miss an atom at the top
        std::vector<double> below(nodes * phases + 1);
        for (std::size_t i = 0; i < below.size(); ++i) {
            below[i] =
                grid_.top - grid_.spacing * larger(static_cast<double>(i), just_under) / phases;
        }
        source.cdf(below);
        grid_.below_top = below[0];
        for (std::size_t i = 2; i < below.size(); ++i) {
            const double bend = below[i] - 2 * below[i - 1] + below[i - 2];
            error_ = larger(error_, std::abs(bend) * grid_.spacing);
        }
        values_.assign((phases + 1) * 2 * nodes, 1);
        for (std::size_t phase = 0; phase <= phases; ++phase) {
            for (std::size_t i = 0; i < nodes; ++i) {
                values_[(2 * phase + 1) * nodes + i] = below[i * phases + phase];
            }
        }
    }

    simd::CdfTable table() const { return {grid_, values_.data()}; }

    // What the kernels read for a charge within the table.
    double at(double charge) const {
        constexpr std::size_t phases = simd::CdfTable::phases;
        const double place = (grid_.top - charge) / grid_.spacing * phases;
        const std::size_t whole = smaller(to_count(place), grid_.nodes * phases - 1);
        const double* left = &values_[(2 * (whole % phases) + 1) * grid_.nodes + whole / phases];
        return *left + (place - static_cast<double>(whole)) * (left[2 * grid_.nodes] - *left);
    }

    // About the most by which a node, in a cell where F bends or jumps, puts the quick form out.
    double error() const { return error_; }

private:
    simd::Grid grid_;
    std::vector<double> values_;
    double error_ = 0;
};

}  // namespace maxgrowth::detail
