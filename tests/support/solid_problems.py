"""Problems with three or more uncertain coefficients, for the tests of their pictures."""

from functools import cache
from random import Random

import explorer
from support.random_problems import seeds

EXAMPLES_IN_3D = ("workshop", "late-witness", "pyramid-region", "pyramid-range")
CASES_IN_3D = (*EXAMPLES_IN_3D, *seeds(8))


def random_solid_text(seed, count=3):
    """Return a problem of profits, or of costs if the seed is odd. Every third has a narrow Φ."""
    random, is_of_costs = Random(seed), bool(seed % 2)
    numbers = range(1, count + 1)
    lines = [f"{'minimize' if is_of_costs else 'maximize'} {' + '.join(f'c{k} x{k}' for k in numbers)}", "subject to"]
    for _ in range(random.randint(2, 4)):
        terms = " + ".join(f"{random.randint(1, 9)} x{k}" for k in numbers)
        lines.append(f"{terms} {'>=' if is_of_costs else '<='} {random.randint(20, 60)}")
    lows = [random.randint(20, 60) for _ in numbers]
    widths = [random.randint(10, 40) if seed % 3 else random.randint(1, 3) for _ in numbers]
    lines += ["uncertain", *(f"c{k} in [{lows[k - 1]}, {lows[k - 1] + widths[k - 1]}]" for k in numbers)]
    lines.append(f"{' + '.join(f'c{k}' for k in numbers)} <= {sum(lows) + 2 * sum(widths) // 3}")
    return "\n".join(lines)


@cache
def problem_of(case):
    """Return a bundled example by its name, or a random problem in three variables by its seed."""
    return explorer.load(case) if isinstance(case, str) else explorer.parse(random_solid_text(case))
