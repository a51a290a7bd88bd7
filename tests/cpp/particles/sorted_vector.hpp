// What the containers of particles are compared with.
#pragma once

#include <algorithm>
#include <vector>

inline void insert_sorted(std::vector<double>& sorted, double position) {
    sorted.insert(std::upper_bound(sorted.begin(), sorted.end(), position, std::greater{}),
                  position);
}
