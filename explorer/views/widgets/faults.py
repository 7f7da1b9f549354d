"""Keeps exceptions out of Qt's painting, which does not survive them."""

import sys
import traceback
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def reports_faults(override: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result | None]:
    """Wrap a method that Qt calls while it paints, so that an exception goes to `sys.excepthook` instead."""

    @wraps(override)
    def guarded(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result | None:
        try:
            return override(*arguments, **options)
        except Exception as error:
            traceback.clear_frames(error.__traceback__)  # they hold a painter, which must not outlive this call
            sys.excepthook(type(error), error, error.__traceback__)
            return None

    return guarded
