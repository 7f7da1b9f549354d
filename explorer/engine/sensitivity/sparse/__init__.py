"""The ranges of a large model, from the sparse factorisation of an exact optimal basis.

Checked floats give nearly all of them at once. Whatever they leave in doubt is found again in fractions.
"""
