/* Power(a) is U^(1/a) with U uniform, so its cdf is x^a on [0, 1]. A plugin in plain C. */
#include <math.h>
#include <maxgrowth/plugin.h>

static const char* supremum(const double* parameters, double* out) {
    *out = 1;
    return parameters[0] > 0 && isfinite(parameters[0]) ? NULL : "a must be positive and finite";
}

static const char* cdf(const double* parameters, double* values, size_t count) {
    for (size_t i = 0; i < count; ++i) {
        values[i] = pow(fmin(fmax(values[i], 0), 1), parameters[0]);
    }
    return NULL;
}

static const char* quantile(const double* parameters, double* values, size_t count) {
    for (size_t i = 0; i < count; ++i) {
        values[i] = pow(values[i], 1 / parameters[0]);
    }
    return NULL;
}

static const char* draw(const double* parameters, const maxgrowth_random* random, double* out,
                        size_t count) {
    random->uniform(random->state, out, count);
    return quantile(parameters, out, count);
}

const maxgrowth_library* maxgrowth_plugin(void) {
    static const maxgrowth_parameter parameters[] = {{"a", NAN}};
    static const maxgrowth_law law = {
        .name = "Power",
        .summary = "U^(1/a) with U uniform; a = 1 is uniform.",
        .parameter_count = 1,
        .parameters = parameters,
        .supremum = supremum,
        .draw = draw,
        .cdf = cdf,
        .quantile = quantile,
    };
    static const maxgrowth_library library = {MAXGROWTH_ABI_VERSION, 1, &law};
    return &library;
}
