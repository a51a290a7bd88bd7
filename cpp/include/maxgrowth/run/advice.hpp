// Errors whose advice names a setting, such as another method. Python and the command spell a
// setting in their own ways, so an error keeps the parts of its sentence apart.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "maxgrowth/base.hpp"

namespace maxgrowth::detail {

// Plain words, or a setting with an optional value.
struct Phrase {
    Phrase(const char* words) : text(words) {}             // NOLINT(*-explicit-*)
    Phrase(std::string words) : text(std::move(words)) {}  // NOLINT(*-explicit-*)

    std::string text;     // for a setting, as a C++ user knows it
    std::string setting;  // its name in Python; empty for plain words
    std::string value;
};

inline Phrase setting(const char* name, const char* value, Phrase in_cpp) {
    in_cpp.setting = name;
    in_cpp.value = value;
    return in_cpp;
}

inline Phrase forward_method() { return setting("method", "forward", "estimate_forward"); }

// What an Advised error of any kind has.
struct Sentence {
    std::vector<Phrase> phrases;
    std::string cause;  // the sentence without its advice, if that may be quoted alone
};

// An error of the given kind. what() has the sentence for a C++ user.
template <class Error>
class Advised : public Error, public Sentence {
public:
    explicit Advised(std::vector<Phrase> parts, std::string alone = {})
        : Error(joined(parts)), Sentence{std::move(parts), std::move(alone)} {}

private:
    static std::string joined(const std::vector<Phrase>& parts) {
        std::string whole;
        for (const Phrase& part : parts) {
            whole += part.text;
        }
        return whole;
    }
};

}  // namespace maxgrowth::detail
