// The exact series.
#include "engine/series.hpp"

#include "glue.hpp"

namespace maxgrowth::detail::glue {

void bind_series(py::module_& module) {
    module.def("series_work", compiled::series_work);
    module.def("series", [](std::size_t order, double x, double most_bytes,
                            const py::object& workers) {
        std::vector<Integer> terms;
        released(workers, [&](const Execution& execution) {
            terms = compiled::series(order, x, execution, most_bytes);
        });
        py::list numbers;
        for (const Integer& term : terms) {
            py::object number = py::int_(0);
            for (std::size_t place = term.digits.size(); place-- > 0;) {
                number = (number << py::int_(Integer::digit_bits)) + py::int_(term.digits[place]);
            }
            numbers.append(number);
        }
        return numbers;
    });
}

}  // namespace maxgrowth::detail::glue
