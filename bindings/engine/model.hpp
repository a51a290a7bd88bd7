// The engine, compiled for laws that are chosen at run time.
//
// Each header of this folder declares the coarse calls of one subject, and its .cpp file is the one
// place where that subject's templates are instantiated. Neither knows of Python. So an edit to an
// algorithm compiles one file, and not pybind11.
#pragma once

#include "maxgrowth/any_law.hpp"
#include "maxgrowth/discrete.hpp"
#include "maxgrowth/model/model.hpp"
#include "maxgrowth/run/estimator.hpp"
#include "maxgrowth/run/goal.hpp"

namespace maxgrowth::detail::compiled {

using AnyModel = ModelOf<AnyLaw>;
using EstimatorPointer = std::unique_ptr<Estimator>;

}  // namespace maxgrowth::detail::compiled
