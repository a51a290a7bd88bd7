// Working memory for vector kernels.
#pragma once

#include <memory>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// It starts on a cache line, and has `lanes` numbers to spare at its end. At first it is all zeros.
class AlignedRoom {
public:
    // What it held may be lost.
    double* for_numbers(std::size_t size) {
        if (numbers_.size() < size + 2 * lanes) {
            numbers_ = std::vector<double>();  // before the next, which can be large
            numbers_.resize(size + 2 * lanes);
        }
        void* start = numbers_.data();
        std::size_t bytes = numbers_.size() * sizeof(double);
        return static_cast<double*>(std::align(lanes * sizeof(double), 0, start, bytes));
    }

private:
    std::vector<double> numbers_;
};

}  // namespace maxgrowth::detail
