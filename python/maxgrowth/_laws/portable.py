"""Pickles objects that may hold lambdas, as callbacks and SciPy's transformed variables do."""

import copy
import pickle
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Portable:
    """Unpickles as `content` itself. It needs cloudpickle only where plain pickle fails."""

    content: object

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            pickle.dumps(self.content)
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            try:
                import cloudpickle
            except ImportError:
                raise pickle.PicklingError(
                    f"this law cannot be pickled ({error}); define its functions at the top level "
                    "of a module, or install cloudpickle"
                ) from None
            return pickle.loads, (cloudpickle.dumps(self.content),)
        return copy.copy, (self.content,)
