"""One call's estimates, with the progress bar and the checkpoint that they share."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from maxgrowth._errors import LawError, WorkLimitError
from maxgrowth._estimate import methods
from maxgrowth._estimate.checkpoint import Journal, journal_for
from maxgrowth._estimate.clock import Clock, OutOfTime
from maxgrowth._estimate.identity import Identity
from maxgrowth._estimate.job import Engine, Job
from maxgrowth._estimate.methods.base import Method
from maxgrowth._estimate.methods.bracket import exact_answer
from maxgrowth._estimate.quantity import Quantity
from maxgrowth._estimate.race import Race
from maxgrowth._estimate.result import Answer, Estimate, from_fields
from maxgrowth._estimate.stages import Resources, Runner
from maxgrowth._estimate.target import Goal, Target
from maxgrowth._laws import view
from maxgrowth._laws.base import Law
from maxgrowth._perfect import DrawOptions
from maxgrowth._support.intervals import half_width
from maxgrowth._support.notices import log, warn
from maxgrowth._support.seeds import RngLike, child_seed
from maxgrowth._support.workers import Report, progress_bar
from maxgrowth._wording import cause_of, message_of, sentence


@dataclass(frozen=True)
class Study:
    """The checked arguments of a call: one estimate, or a sweep of several."""

    laws: Sequence[Law]
    vertex_laws: Sequence[Law]
    """None, one for all the laws, or one for each."""
    quantity: Quantity
    method: str
    target: Target
    resources: Resources
    draw_options: DrawOptions
    is_sweep: bool = False

    def run(
        self,
        rng: RngLike,
        checkpoint: str | os.PathLike[str] | None,
        progress: bool | None,
        on_result: Callable[[Estimate], None],
    ) -> None:
        if self.resources.executor is not None:
            self._warn_of_foreign_randomness()
        with (
            journal_for(checkpoint, self._identity, rng) as journal,
            progress_bar(progress) as report,
        ):
            for index in range(points := len(self.laws)):
                try:
                    on_result(self._point(index, journal, lambda done: report(done / points)))
                except Exception as error:
                    if self.is_sweep:
                        error.add_note(f"at point {index + 1} of the sweep, {self._label(index)}")
                    raise
                journal.save_if_due()

    def _label(self, index: int) -> str:
        return view.graph_label(*self._identity.laws_at(index))

    def _warn_of_foreign_randomness(self) -> None:
        for law in (*self.laws, *self.vertex_laws):
            if not view.is_repeatable(law):
                warn(
                    f"{view.label(law)} takes randomness from elsewhere than its rng. Workers that "
                    "copy that source repeat each other's draws, and understate the error"
                )

    @cached_property
    def _identity(self) -> Identity:
        """Threads and time limits may differ from one sitting to the next."""
        settings = {
            "kind": "sweep" if self.is_sweep else "estimate",
            "number of laws": len(self.laws),
            "first law": view.label(self.laws[0]) if self.laws else None,
            "vertex law": view.label(self.vertex_laws[0]) if self.vertex_laws else None,
            "method": self._method_text(),
            **{key: value for key, value in vars(self.target).items() if key != "time_limit"},
        }
        return Identity(settings, self.laws, self.vertex_laws)

    def _method_text(self) -> str:
        if self.draw_options != DrawOptions():
            return f"{self.method} by {self.draw_options.algorithm}, ell={self.draw_options.ell}"
        if self.quantity is Quantity.CONSTANT:
            return self.method
        return self.quantity.value if self.method == "auto" else f"{self.method} {self.quantity}"

    def _point(self, index: int, journal: Journal, report: Report) -> Estimate:
        seed = child_seed(journal.seed, index) if self.is_sweep else journal.seed
        key, laws = str(index), self._identity.laws_at(index)
        goal = self._goal(journal, key)
        job = Job(*laws, seed, goal, self.draw_options, self.quantity is Quantity.VARIANCE)
        obstacle, fields = "", journal.results.get(key)
        seconds = earlier_seconds = journal.seconds_spent(key)
        if fields is None:
            clock = Clock(self.target, journal, self.resources.threads)
            runner = Runner(self.resources, journal, key, lambda s: report(index + s), clock)
            log.info("estimating %s of %s", self.quantity.symbol, self._label(index))
            answer = self._answer(job, runner)
            fields = self._fields(answer, clock.seconds_spent())
            obstacle, seconds = answer.obstacle, seconds + fields["seconds"]
            if not answer.cut_short and not answer.can_improve:
                journal.results[key] = fields
        result = from_fields(fields, self.quantity, seed, job.law, job.vertex_law)
        leaves_time = not self.target.has_an_end and 2 * seconds < (self.target.time_limit or 0)
        if not result.converged:
            self._warn_of_miss(result, obstacle, index)
        elif earlier_seconds and leaves_time and result.confidence < 1:
            warn(
                f"the checkpoint's run is finished, after {seconds:.2g} seconds, and a longer time "
                "limit does not extend it. Use another path for a longer run"
            )
        return result

    def _goal(self, journal: Journal, key: str) -> Goal:
        """With no other target, the time limit chooses the fit or the lattice. Stored blocks and
        their error bar must stay with the one that made them."""
        target, spent = self.target, journal.seconds_spent(key)
        if not target.has_an_end:
            if not spent:
                journal.time_limits[key] = target.time_limit
            # Files of earlier releases lack it. Less time can only give a wider bound on the bias.
            target = replace(target, time_limit=journal.time_limits.setdefault(key, spent))
        return target.goal(resumable=journal.is_kept)

    def _answer(self, job: Job, runner: Runner) -> Answer:
        kinds = methods.of_quantity(self.quantity)
        tried: list[Method] = []
        causes: list[str] = []
        try:
            engine = Engine(job, runner.workers)
            if exact := exact_answer(engine, self.method):
                return exact
            if job.vertex_law is not None:
                view.require_moment(job.vertex_law, self.quantity.moment, runner.workers)
            if self.method == "auto":
                every = (kind(engine, self.target, runner) for kind in kinds.values())
                tried = [method for method in every if _races(method, causes)]
            else:
                tried = [kinds[self.method](engine, self.target, runner)]
                tried[0].require_applicable()
            if begun := next((method for method in tried if method.has_begun()), None):
                log.info("chose %s: the checkpoint holds its work", begun.name)
                return begun.finish()
            return Race(tried, self.target, runner.clock).run()
        except OutOfTime:
            if not runner.has_stored:
                runner.clock.lengthen_the_next_sitting()
            return self._best_so_far(tried, runner.clock)
        except WorkLimitError as refusal:
            if causes and not any(method.rounds for method in tried):
                raise WorkLimitError(sentence(message_of(refusal), ". Also, ", *causes)) from None
            raise

    def _best_so_far(self, tried: list[Method], clock: Clock) -> Answer:
        """Line 10 of the race's rule."""
        if answers := [answer for method in tried if (answer := method.answer_so_far())]:
            log.info("time ran out, so the narrowest interval so far is the answer")
            best = min(answers, key=lambda answer: answer.half_width)
            return replace(best, cut_short=True) if self.target.has_an_end else best
        raise clock.too_short() from None

    def _fields(self, answer: Answer, seconds: float) -> dict[str, Any]:
        met = answer.half_width <= self.target.half_width(answer.value)
        converged = met if self.target.has_tolerance else answer.finished
        return answer.to_fields() | {"converged": converged, "seconds": seconds}

    def _warn_of_miss(self, result: Estimate, obstacle: str, index: int) -> None:
        where = f" for {self._label(index)}" if self.is_sweep else ""
        cause = f"the time limit ended the run at n={result.n}"
        if self.target.has_tolerance:
            reached = half_width(result.value, result.interval)
            wanted = self.target.half_width(result.value)
            cause = f"the half-width is {reached:.3g}, not {wanted:.3g}{obstacle}"
        warn(f"the target was missed{where}: {cause}")


def _races(method: Method, causes: list[str]) -> bool:
    """Whether "auto" considers it. If a last resort does not apply, `causes` gains the reason."""
    try:
        method.require_applicable()
        drawback = method.drawback()
    except (LawError, WorkLimitError) as error:
        log.info("%s does not apply: %s", method.name, error)
        causes += [cause_of(error)] if method.is_last_resort else []
        return False
    if drawback:
        log.info("passed over %s: %s", method.name, drawback)
    return not drawback or method.has_begun()
