"""The bundled examples that a test can afford to take through every method and page."""

from explorer import load
from explorer.engine.driver import is_small
from explorer.formats.examples import bundled_examples

SMALL_EXAMPLES = [example.name for example in bundled_examples() if is_small(load(example.name))]
