"""Exact and floating-point arithmetic, dense and sparse."""
