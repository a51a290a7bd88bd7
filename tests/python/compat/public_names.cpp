// Every C++ name that a release has documented, with the types in their signatures.
#include <maxgrowth/maxgrowth.hpp>
#include <maxgrowth/plugin.hpp>

// NOLINTBEGIN(misc-unused-using-decls)
using maxgrowth::Affine;
using maxgrowth::Algorithm;
using maxgrowth::AnyLaw;
using maxgrowth::Atom;
using maxgrowth::BarakErdos;
using maxgrowth::Bracket;
using maxgrowth::ChargeSampler;
using maxgrowth::complexity;
using maxgrowth::Complexity;
using maxgrowth::Constant;
using maxgrowth::Control;
using maxgrowth::coupling_times;
using maxgrowth::CycleError;
using maxgrowth::Digraph;
using maxgrowth::Diluted;
using maxgrowth::Discrete;
using maxgrowth::Duration;
using maxgrowth::Estimate;
using maxgrowth::estimate_forward;
using maxgrowth::estimate_hybrid;
using maxgrowth::estimate_perfect;
using maxgrowth::estimate_smoothed;
using maxgrowth::estimate_smoothed_variance;
using maxgrowth::estimate_variance;
using maxgrowth::Execution;
using maxgrowth::Exponential;
using maxgrowth::export_law;
using maxgrowth::find_lattice;
using maxgrowth::Gamma;
using maxgrowth::Gumbel;
using maxgrowth::heaviest_path;
using maxgrowth::infinity;
using maxgrowth::Integer;
using maxgrowth::Lattice;
using maxgrowth::LawError;
using maxgrowth::Link;
using maxgrowth::LinkKind;
using maxgrowth::LogNormal;
using maxgrowth::MaxGrowthSystem;
using maxgrowth::Milestone;
using maxgrowth::Mixture;
using maxgrowth::Modulated;
using maxgrowth::no_edge;
using maxgrowth::Normal;
using maxgrowth::NotBefore;
using maxgrowth::Parameter;
using maxgrowth::passage_times;
using maxgrowth::PassageOptions;
using maxgrowth::Path;
using maxgrowth::PathEnds;
using maxgrowth::PathQuery;
using maxgrowth::PerfectOptions;
using maxgrowth::Pert;
using maxgrowth::Progress;
using maxgrowth::Project;
using maxgrowth::ReflectedExponential;
using maxgrowth::Risk;
using maxgrowth::risk_delays;
using maxgrowth::RiskDelay;
using maxgrowth::Rng;
using maxgrowth::RowOrder;
using maxgrowth::sample;
using maxgrowth::schedule;
using maxgrowth::Schedule;
using maxgrowth::series;
using maxgrowth::StreamKey;
using maxgrowth::TaskGroup;
using maxgrowth::Traits;
using maxgrowth::trajectory;
using maxgrowth::Triangular;
using maxgrowth::Uncertainty;
using maxgrowth::Uniform;
using maxgrowth::WithVertices;
using maxgrowth::WorkLimitError;
using maxgrowth::simd::active;
// NOLINTEND(misc-unused-using-decls)

// These would clash if the internal names were in the public namespace.
namespace maxgrowth {
struct Fit {};
struct Matrix {};
struct Model {};
struct Moments {};
}  // namespace maxgrowth
