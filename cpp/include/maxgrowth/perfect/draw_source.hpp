// One face for all the algorithms that make perfect draws.
#pragma once

#include <memory>
#include <span>

#include "maxgrowth/perfect/geodesics.hpp"
#include "maxgrowth/perfect/level_geodesics.hpp"
#include "maxgrowth/perfect/sandwich.hpp"
#include "maxgrowth/perfect/triangular.hpp"
#include "maxgrowth/perfect/with_past.hpp"

namespace maxgrowth::detail {

// An algorithm at work on one random stream. It must not outlive its model or its context.
class DrawSource {
public:
    DrawSource() = default;
    DrawSource(const DrawSource&) = delete;
    DrawSource& operator=(const DrawSource&) = delete;
    virtual ~DrawSource() = default;

    // Independent draws, in engine units. If one is too deep, it throws.
    virtual void fill(std::span<Draw> draws) = 0;
};

// For an algorithm that makes one draw at a time.
template <class Drawer>
class OneByOne final : public DrawSource {
public:
    explicit OneByOne(auto&&... arguments) : drawer_(arguments...) {}

    void fill(std::span<Draw> draws) override {
        for (Draw& draw : draws) {
            draw = drawer_.draw();
        }
    }

private:
    Drawer drawer_;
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
        return std::make_unique<OneByOne<WithItsPast<Triangular, P>>>(model, context, ell,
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
