"""Whether Qt can open a window here. It aborts the process where it cannot, so this is asked first."""


def why_no_window() -> str | None:
    raise NotImplementedError
