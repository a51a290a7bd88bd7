"""method="auto": each method that applies makes an offer, and the best one runs."""

import math
from collections.abc import Iterator, Sequence

from maxgrowth._errors import LawError, WorkLimitError
from maxgrowth._estimate.methods.base import Method, Offer
from maxgrowth._estimate.planning.lengths import least_share_of_a_pilot
from maxgrowth._estimate.result import Answer
from maxgrowth._estimate.stages import OutOfTime, Runner
from maxgrowth._estimate.target import DEFAULT_COST
from maxgrowth._support.notices import log

# Nominal nanoseconds that an offer may always cost.
_ALWAYS_WORTH_ASKING = DEFAULT_COST / 4
# Runs that cost less are equally quick to a user, so the narrower wins.
_UNNOTICED_COST = 3e7
# Of the time that is left: what an offer may take if a rival could still use the rest.
_TIME_FOR_AN_OFFER = 0.8
# A whole pilot has 16 chains or more. If it takes this many times too long, not even two will end.
_HOPELESS = 8


def solve(methods: Sequence[Method], runner: Runner) -> Answer:
    for method in methods:
        if method.has_begun():
            return _run(method, "the checkpoint holds its work")
    candidates = list(_candidates(methods))
    for method in candidates:
        if answer := method.instant_answer():
            log.info("chose %s: it was done at once", method.name)
            return answer
    for method in candidates:
        if advantage := method.advantage():
            return _run(method, advantage)
    best, offers = _best_offer(candidates, runner)
    return _run(best, "its offer is the best" if offers > 1 else "no other is worth preparing")


def _run(method: Method, reason: str) -> Answer:
    log.info("chose %s: %s", method.name, reason)
    return method.run()


def _candidates(methods: Sequence[Method]) -> Iterator[Method]:
    for method in methods:
        try:
            method.require_applicable()
        except LawError as error:
            log.info("%s does not apply: %s", method.name, error)
            continue
        if drawback := method.drawback():
            log.info("passed over %s: %s", method.name, drawback)
        else:
            yield method


def _best_offer(candidates: Sequence[Method], runner: Runner) -> tuple[Method, int]:
    """The method, and how many made an offer."""
    offers: dict[Method, Offer] = {}
    refusals: list[WorkLimitError] = []
    for place, method in enumerate(candidates):
        try:
            if not offers and not refusals and _is_alone(method, candidates[place + 1 :]):
                return method, 0
            if _prepare(method, _best(offers), runner):
                offer = method.offer(_best(_renewed(offers, runner)))
                width, work = offer.half_width, _work(offer.cost)
                log.info("%s offers a half-width of %.2g for %s", method.name, width, work)
                offers = _renewed(offers, runner) | {method: offer}
        except WorkLimitError as error:
            log.info("%s is out of reach: %s", method.name, error)
            refusals.append(error)
    if not offers:
        raise refusals[0]
    return min(offers, key=lambda method: _rank(offers[method])), len(offers)


def _is_alone(method: Method, later: Sequence[Method]) -> bool:
    """Then it needs no pilot for an offer, which on a very sparse law would double its work."""
    if not later:
        return True
    worth = max(method.fixed_cost(), _ALWAYS_WORTH_ASKING)
    return worth < math.inf and all(_is_dearer(other, worth) for other in later)


def _is_dearer(method: Method, cost: float) -> bool:
    try:
        return method.offer_cost() > cost
    except WorkLimitError:
        return True


def _prepare(method: Method, rival: Offer | None, runner: Runner) -> bool:
    """False if an offer would cost more to make than the rival's whole run, or time ran short."""
    cost = method.offer_cost()
    if rival is None:
        whole_pilot = cost / least_share_of_a_pilot(method.target, runner)
        if whole_pilot > _HOPELESS * runner.affordable_cost():
            raise runner.too_short()
        return True
    in_time = _TIME_FOR_AN_OFFER * runner.affordable_cost()
    if cost > min(max(rival.cost, _ALWAYS_WORTH_ASKING), in_time):
        log.info("passed over %s: preparing it would take %s", method.name, _work(cost))
        return False
    try:
        with runner.share_of_the_time(_TIME_FOR_AN_OFFER):
            method.prepare()
    except OutOfTime:
        log.info("passed over %s: it was not ready in time", method.name)
        return False
    return True


def _renewed(offers: dict[Method, Offer], runner: Runner) -> dict[Method, Offer]:
    """Each counted on time that later methods have since used."""
    return {method: method.offer(None) for method in offers} if runner.is_timed else offers


def _best(offers: dict[Method, Offer]) -> Offer | None:
    return min(offers.values(), key=_rank, default=None)


def _rank(offer: Offer) -> tuple[float, ...]:
    """The quickest of those that meet the tolerance comes first, and failing that the narrowest."""
    if offer.meets_tolerance:
        return 0, max(offer.cost, _UNNOTICED_COST), offer.half_width
    return (1 if offer.cost < math.inf else 2), offer.half_width, offer.cost


def _work(cost: float) -> str:
    return f"about {cost / 1e9:.2g} s of work" if cost < math.inf else "endless work"
