// The past of any bounded law. Charges are drawn when they are first read, and then remembered.
#pragma once

#include <bit>
#include <cstring>
#include <span>
#include <vector>

#include "maxgrowth/particles/sorted_particles.hpp"
#include "maxgrowth/perfect/modulated_rows.hpp"
#include "maxgrowth/run/advice.hpp"

namespace maxgrowth::detail {

// A row's first `Head` charges are drawn together and read without a branch. Of the rest only
// the running records can win a scan, so nothing else is remembered.
template <class Source, std::size_t Head>
    requires LazyRows<Source> || std::same_as<Source, ModulatedRows>
class RememberedPast {
    static_assert(Head < SortedParticles::padding && (Head == 1 || !Source::skips));

public:
    using Particles = SortedParticles;
    static constexpr bool is_modulated = std::same_as<Source, ModulatedRows>;

    RememberedPast(const Model auto& model, Context& context)
        : source_(model, context),
          vertex_buffer_(model.vertex_charges(context)),
          control_(context.control),
          supremum_(model.supremum()),
          has_vertex_charges_(model.has_vertex_charges()) {}

    double supremum() const { return supremum_; }
    double supremum(std::uint64_t k) const {
        if constexpr (is_modulated) {
            return source_.supremum(k);
        }
        return supremum_;
    }
    std::size_t present_regime() const
        requires is_modulated
    {
        return source_.regime(0);
    }
    void clear() { records_.resize(1); }

    double open(std::uint64_t k) {
        if (k == capacity_) [[unlikely]] {
            grow();
        }
        Row& row = rows_[k];
        row.first = row.last = 0;
        if constexpr (is_modulated) {
            source_.open(k);
        }
        if constexpr (Source::skips) {
            row.read = 0;
            const Entry entry = extend(k);
            row.head[0] = entry.rank == 1 ? entry.charge : no_edge;
        } else {
            row.read = Head;
            std::memcpy(row.head.data(), source_.first(Head), sizeof row.head);
        }
        if (has_vertex_charges_) {
            vertex_charges_[k] = vertex_buffer_.take();
        }
        return row.head[0];
    }

    double vertex_charge(std::uint64_t k) const {
        return has_vertex_charges_ ? vertex_charges_[k] : 0;
    }

    // Must come before any reach(k, ...).
    std::uint64_t first_at_least(std::uint64_t k, double level) {
        Row& row = rows_[k];
        unsigned hits = 0;
        for (std::size_t j = 0; j < Head; ++j) {
            hits |= static_cast<unsigned>(row.head[j] >= level) << j;
        }
        if (hits != 0) {
            return 1 + static_cast<std::uint64_t>(std::countr_zero(hits));
        }
        while (records_[row.last].charge < level) {
            extend(k);
        }
        return records_[row.last].rank;
    }

    [[gnu::always_inline]] double reach(std::uint64_t k, const SortedParticles& system) {
        if (k % rows_per_check == rows_per_check - 1) [[unlikely]] {
            control_.check();
        }
        Row& row = rows_[k];
        double best = no_edge;
        for (std::size_t rank = Head; rank > 0; --rank) {
            best = larger(best, system.near(rank) + row.head[rank - 1]);
        }
        return system.near(Head + 1) + supremum(k) > best ? reach_further(k, system, best) : best;
    }

private:
    static constexpr std::uint64_t rows_per_check = 4096;

    struct Row {
        std::array<double, Head> head;
        std::uint64_t read;         // the last rank drawn
        std::uint32_t first, last;  // its list in records_, 0 if empty
    };

    struct Record {
        double charge;
        std::uint32_t rank, next;
    };

    [[gnu::noinline]] double reach_further(std::uint64_t k, const SortedParticles& system,
                                           double best) {
        const Row& row = rows_[k];
        for (std::uint32_t at = row.first; at != 0; at = records_[at].next) {
            best = larger(best, system.at(records_[at].rank) + records_[at].charge);
        }
        while (system.at(row.read + 1) + supremum(k) > best) {
            const Entry entry = extend(k);
            best = larger(best, system.at(entry.rank) + entry.charge);
        }
        return best;
    }

    Entry draw_after(std::uint64_t k, std::uint64_t rank) {
        if constexpr (is_modulated) {
            return source_.after(k, rank);
        } else {
            return source_.after(rank);
        }
    }

    Entry extend(std::uint64_t k) {
        Row& row = rows_[k];
        const Entry entry = draw_after(k, row.read);
        row.read = entry.rank;
        if (entry.charge > records_[row.last].charge) {
            if (records_.size() == UINT32_MAX) [[unlikely]] {
                throw Advised<WorkLimitError>(
                    {"the past of one draw is too long to remember. For C itself, use estimate "
                     "with ",
                     forward_method()});
            }
            const auto added = static_cast<std::uint32_t>(records_.size());
            // The depth limit keeps every system below the clamped rank.
            records_.push_back(
                {entry.charge,
                 static_cast<std::uint32_t>(std::min<std::uint64_t>(entry.rank, UINT32_MAX)), 0});
            records_[row.last].next = added;
            row.first = row.first != 0 ? row.first : added;
            row.last = added;
        }
        return entry;
    }

    [[gnu::noinline]] void grow() {
        capacity_ = 2 * capacity_ + 64;
        rows_.resize(capacity_);
        vertex_charges_.resize(has_vertex_charges_ ? capacity_ : 0);
    }

    Source source_;
    Buffer vertex_buffer_;
    const Control& control_;
    double supremum_;
    bool has_vertex_charges_;
    std::size_t capacity_ = 0;
    std::vector<Row> rows_;
    std::vector<double> vertex_charges_;
    std::vector<Record> records_{{no_edge, 0, 0}};  // any edge beats the first, a placeholder
};

}  // namespace maxgrowth::detail
