// The whole engine.
#pragma once

#include "maxgrowth/any_law.hpp"
#include "maxgrowth/bracket/bracket.hpp"
#include "maxgrowth/complexity.hpp"
#include "maxgrowth/discrete.hpp"
#include "maxgrowth/estimate.hpp"
#include "maxgrowth/heaviest_path.hpp"
#include "maxgrowth/laws.hpp"
#include "maxgrowth/laws/affine.hpp"
#include "maxgrowth/laws/mixture.hpp"
#include "maxgrowth/laws/positive.hpp"
#include "maxgrowth/laws/three_point.hpp"
#include "maxgrowth/passage.hpp"
#include "maxgrowth/schedule.hpp"
#include "maxgrowth/series.hpp"
#include "maxgrowth/system.hpp"
#include "maxgrowth/unbounded_laws.hpp"
