// The whole engine.
#pragma once

#include "maxgrowth/any_law.hpp"
#include "maxgrowth/bracket/bracket.hpp"
#include "maxgrowth/complexity.hpp"
#include "maxgrowth/discrete.hpp"
#include "maxgrowth/estimate.hpp"
#include "maxgrowth/laws.hpp"
#include "maxgrowth/system.hpp"
