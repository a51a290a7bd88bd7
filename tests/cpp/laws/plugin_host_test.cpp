#include "maxgrowth/laws/plugin_host.hpp"

#include <gtest/gtest.h>

#include "maxgrowth/maxgrowth.hpp"

namespace maxgrowth::detail {
namespace {

// Power(1) is uniform on (0, 1), whose constant is 0.535719.
TEST(PluginHost, ThreadsShareALaw) {
    const AnyLaw law{PluginLaw(load_plugin(POWER_PLUGIN)[0], {1})};
    const Estimate result = estimate_forward(law, 100'000, 1, {.threads = 3});
    EXPECT_NEAR(result.value, 0.535719, 4 * result.standard_error);
    EXPECT_EQ(estimate_forward(law, 100'000, 1, {.threads = 1}).value, result.value);
    EXPECT_TRUE(is_loaded(POWER_PLUGIN));
}

TEST(PluginHost, ItsFunctionsGetTheParameters) {
    const PluginLaw law(load_plugin(POWER_PLUGIN)[0], {2});
    std::array values{0.5};
    law.cdf(values);
    EXPECT_DOUBLE_EQ(values[0], 0.25);
    law.quantile(values);
    EXPECT_DOUBLE_EQ(values[0], 0.5);
}

TEST(PluginHost, WhatIsWrongIsRefused) {
    const maxgrowth_law& power = load_plugin(POWER_PLUGIN)[0];
    EXPECT_THROW(PluginLaw(power, {}), std::invalid_argument);
    EXPECT_THROW(PluginLaw(power, {-1}), LawError);
    EXPECT_THROW(load_plugin(__FILE__), PluginError);
    EXPECT_THROW(load_plugin("absent.so"), PluginError);
}

}  // namespace
}  // namespace maxgrowth::detail
