/* The plugin interface: a charge law in a shared library, in plain C.
 *
 * A plugin defines maxgrowth_plugin(). The engine calls a law's functions from several threads at
 * once and without Python's lock, so they must not change shared state. A function that returns
 * `const char *` returns NULL on success, and otherwise a message that stays valid until the
 * thread's next call into the plugin. No exception may leave a plugin.
 */
#ifndef MAXGROWTH_PLUGIN_H
#define MAXGROWTH_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#define MAXGROWTH_ABI_VERSION 1

#ifdef __cplusplus
extern "C" {
#endif

/* The engine's random stream. Results repeat only if it is a law's sole source of randomness. */
typedef struct maxgrowth_random {
    void* state;
    void (*uniform)(void* state, double* out, size_t count);     /* never 0 or 1 */
    void (*exponential)(void* state, double* out, size_t count); /* of mean 1 */
    void (*bits)(void* state, uint64_t* out, size_t count);
} maxgrowth_random;

typedef struct maxgrowth_parameter {
    const char* name;
    double default_value; /* NAN if the parameter is required */
} maxgrowth_parameter;

/* Each function gets the law's parameter values, in the order in which they are declared. */
typedef struct maxgrowth_law {
    const char* name;
    const char* summary; /* may be NULL */
    size_t parameter_count;
    const maxgrowth_parameter* parameters;

    /* Checks the parameters, and sets the least upper bound of the charges. */
    const char* (*supremum)(const double* parameters, double* out);
    /* Writes `count` independent charges. -INFINITY means no edge. */
    const char* (*draw)(const double* parameters, const maxgrowth_random* random, double* out,
                        size_t count);
    /* These may be NULL. They overwrite each x by P(w <= x), and each u in (0, 1) by the least x
     * with P(w <= x) >= u. */
    const char* (*cdf)(const double* parameters, double* values, size_t count);
    const char* (*quantile)(const double* parameters, double* values, size_t count);
} maxgrowth_law;

typedef struct maxgrowth_library {
    uint32_t abi_version; /* MAXGROWTH_ABI_VERSION; the first field in every version */
    size_t law_count;
    const maxgrowth_law* laws;
} maxgrowth_library;

/* What it returns must live as long as the process. */
__attribute__((visibility("default"))) const maxgrowth_library* maxgrowth_plugin(void);

#ifdef __cplusplus
}
#endif

#endif
