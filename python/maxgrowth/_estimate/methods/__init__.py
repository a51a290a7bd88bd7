"""The methods, a file for each. "auto" lets them into its race in the order of METHODS."""

from maxgrowth._estimate.methods.base import Method
from maxgrowth._estimate.methods.bracket import Bracket
from maxgrowth._estimate.methods.capped import Capped
from maxgrowth._estimate.methods.forward import Forward, ForwardVariance
from maxgrowth._estimate.methods.hybrid import Hybrid
from maxgrowth._estimate.methods.perfect import Perfect
from maxgrowth._estimate.methods.smoothed import Smoothed, SmoothedVariance
from maxgrowth._estimate.quantity import Quantity

# Those that are quick to prepare come first, so that there is soon an answer in hand.
METHODS = (Perfect, Bracket, Hybrid, Forward, Capped, Smoothed, ForwardVariance, SmoothedVariance)


def of_quantity(quantity: Quantity) -> dict[str, type[Method]]:
    return {method.name: method for method in METHODS if method.quantity is quantity}
