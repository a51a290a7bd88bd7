// The algorithms that make one draw at a time, each as a DrawSource.
#pragma once

#include <memory>
#include <span>

#include "maxgrowth/perfect/geodesics.hpp"
#include "maxgrowth/perfect/level_geodesics.hpp"
#include "maxgrowth/perfect/sandwich.hpp"
#include "maxgrowth/perfect/triangular.hpp"
#include "maxgrowth/perfect/with_past.hpp"

namespace maxgrowth::detail {

// For an algorithm that makes one draw at a time.
template <class Drawer>
class OneByOne final : public DrawSource {
public:
    explicit OneByOne(auto&&... arguments) : drawer_(arguments...) {}

    std::span<const Draw> next(std::size_t wanted) override {
        constexpr std::size_t batch_size = 512;
        draws_.resize(smaller(wanted, batch_size));
        for (Draw& draw : draws_) {
            draw = drawer_.draw();
        }
        return draws_;
    }

private:
    Drawer drawer_;
    std::vector<Draw> draws_;
};

// An algorithm that explores a past, together with that past.
template <template <Past> class Coupling, Past P>
class WithItsPast {
public:
    WithItsPast(const Model auto& model, Context& context, auto... settings)
        : past_(model, context), coupling_(past_, settings...) {}

    Draw draw() { return coupling_.draw(); }

private:
    P past_;
    Coupling<P> coupling_;
};

using DrawSourcePointer = std::unique_ptr<DrawSource>;

DrawSourcePointer triangular_source(const Model auto& model, Context& context, double ell,
                                    std::uint64_t max_depth) {
    return with_past(model, [&]<Past P>(std::type_identity<P>) -> DrawSourcePointer {
        return std::make_unique<OneByOne<WithItsPast<AlgorithmOne, P>>>(model, context, ell,
                                                                        max_depth);
    });
}

DrawSourcePointer sandwich_source(const Model auto& model, Context& context,
                                  std::uint64_t max_depth) {
    return with_past(model, [&]<Past P>(std::type_identity<P>) -> DrawSourcePointer {
        return std::make_unique<OneByOne<WithItsPast<Sandwich, P>>>(model, context, max_depth);
    });
}

// With `by_records`, a dense law's rows are drawn from record to record.
DrawSourcePointer geodesic_source(const Model auto& model, Context& context,
                                  const Certificate& certificate, bool by_records,
                                  std::uint64_t max_depth) {
    const auto make = [&]<class Drawer>(std::type_identity<Drawer>) -> DrawSourcePointer {
        return std::make_unique<OneByOne<Drawer>>(model, context, certificate, max_depth);
    };
    if (model.on_levels()) {
        return make(std::type_identity<LevelGeodesics>{});
    }
    if (model.edge_probability() < sparse_below) {
        return make(std::type_identity<Geodesics<SparseRows, SparseRows>>{});
    }
    return by_records ? make(std::type_identity<Geodesics<RecordRows, DenseRows>>{})
                      : make(std::type_identity<Geodesics<DenseRows, DenseRows>>{});
}

}  // namespace maxgrowth::detail
