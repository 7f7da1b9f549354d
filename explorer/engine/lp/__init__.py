"""Linear programming: one solver interface and its back ends."""
