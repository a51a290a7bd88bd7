"""A law whose highest charges are lowered to a cap, for the capped method."""

from collections.abc import Callable

from maxgrowth import _core
from maxgrowth._laws.base import Composite, Law


class Capped(Composite):
    """min(law, cap). Users never see one."""

    law: Law
    cap: float

    def __init__(self, law: Law, cap: float) -> None:
        super().__init__(_core.capped(law._native, cap), {"law": law, "cap": cap})

    def _parts(self) -> list[Law]:
        return self.law._parts()

    def _text(self, of_law: Callable[[Law], str]) -> str:
        return f"min({of_law(self.law)}, {self.cap!r})"
