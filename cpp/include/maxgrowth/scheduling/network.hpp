// A project's graph, sorted once for all of its scenarios.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "maxgrowth/graphs/digraph.hpp"
#include "maxgrowth/scheduling/kernels.hpp"

namespace maxgrowth::detail {

// Tasks are numbered by their place in the order, so that every link leads to a later one.
class Network {
public:
    struct Link {
        std::size_t predecessor, task;  // as the user numbers them
        std::uint32_t lag_row;
        double lag;
    };

    // `sorted` is the graph of these links, and has no cycle.
    Network(const Digraph& sorted, std::span<const Link> links) : places_(sorted.size()) {
        // The user's own order is kept if it serves, since their laws then lie in order in memory.
        const bool is_in_order = std::all_of(links.begin(), links.end(), [](const Link& link) {
            return link.predecessor < link.task;
        });
        for (std::size_t place = 0; place < sorted.size(); ++place) {
            places_[is_in_order ? place : sorted.vertex_at(place)] = place;
        }
        predecessors_ = grouped(links, &Link::task, &Link::predecessor);
        successors_ = grouped(links, &Link::predecessor, &Link::task);
        std::vector<std::size_t> steps(size(), 1);
        for (std::size_t task = 0; task < size(); ++task) {
            for (std::size_t k = predecessors_.starts[task]; k < predecessors_.starts[task + 1];
                 ++k) {
                steps[task] = larger(steps[task], steps[predecessors_.neighbours[k].task] + 1);
            }
            longest_chain_ = larger(longest_chain_, steps[task]);
        }
    }

    std::size_t size() const { return places_.size(); }
    std::size_t links() const { return successors_.neighbours.size(); }
    std::size_t place_of(std::size_t task) const { return places_[task]; }
    simd::Adjacency predecessors() const { return predecessors_.view(); }
    simd::Adjacency successors() const { return successors_.view(); }

    // Two paths that tie can differ by a rounding for each task and lag of either.
    double tie_tolerance() const { return 4 * 0x1p-53 * static_cast<double>(longest_chain_ + 1); }

private:
    struct Lists {
        std::vector<std::size_t> starts;
        std::vector<simd::Neighbour> neighbours;

        simd::Adjacency view() const { return {starts.data(), neighbours.data()}; }
    };

    // A counting sort by one end of the links.
    Lists grouped(std::span<const Link> links, std::size_t Link::* own,
                  std::size_t Link::* other) const {
        Lists lists{std::vector<std::size_t>(size() + 1),
                    std::vector<simd::Neighbour>(links.size())};
        for (const Link& link : links) {
            ++lists.starts[place_of(link.*own)];
        }
        std::partial_sum(lists.starts.begin(), lists.starts.end(), lists.starts.begin());
        for (const Link& link : links) {
            lists.neighbours[--lists.starts[place_of(link.*own)]] = {
                static_cast<std::uint32_t>(place_of(link.*other)), link.lag_row, link.lag};
        }
        return lists;
    }

    std::vector<std::size_t> places_;
    Lists predecessors_, successors_;
    std::size_t longest_chain_ = 0;
};

}  // namespace maxgrowth::detail
