"""A conditional value that stays free of branches."""

from collections.abc import Callable
from typing import Any

from numba.core import types
from numba.extending import intrinsic


def _either(typing: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        chosen = builder.select(*args)
        chosen.set_metadata("unpredictable", builder.module.add_metadata([]))
        return chosen

    return types.int64(types.boolean, types.int64, types.int64), emit


either: Callable[[bool, int, int], int] = intrinsic(_either)
"""`either(condition, a, b)`, for conditions too erratic for the branch predictor."""
