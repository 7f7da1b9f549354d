"""What each analysis learns about a sparse, degenerate model with a box, in how much time and memory.

Each run is a fresh `ofc-explorer` on a file, so the whole call includes start-up, reading and writing the answer.
"""

import argparse
import itertools
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import Any

from explorer.analyses.registry import ANALYSES

PRODUCTS = 10
_RUN = """
import resource, sys
from explorer.cli import main
main(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


def planning_model(variables: int, seed: int = 0) -> Iterator[str]:
    """Make, buy or store each product in each period. Round demands and capacities make it degenerate."""
    random, periods = Random(seed), range(variables // (3 * PRODUCTS))
    prices = {"make": (20, 40), "buy": (60, 90), "store": (1, 4)}
    yield "minimize"
    for period in periods:
        for product in range(PRODUCTS):
            costs = {kind: random.randint(100 * low, 100 * high) / 100 for kind, (low, high) in prices.items()}
            yield "".join(f" + {cost} {kind}_{product}_{period}" for kind, cost in costs.items())
    yield "subject to"
    for period in periods:
        for product in range(PRODUCTS):
            here, carried = f"{product}_{period}", f" + store_{product}_{period - 1}" * bool(period)
            yield f" make_{here} + buy_{here}{carried} - store_{here} = {10 * random.randint(0, 4)}"
        for line in range(0, PRODUCTS, 2):
            uses = (f"{random.randint(1, 2)} make_{product % PRODUCTS}_{period}" for product in range(line, line + 3))
            yield f" {' + '.join(uses)} <= {10 * random.randint(6, 12)}"


def learnt(answer: dict[str, Any]) -> str:
    """Say in a few words what an answer holds."""
    facts = ["a plan"] * ("x" in answer) + ["a witness"] * ("witness" in answer)
    facts += [
        f"{name} {float(Fraction(answer[name])):.4g}" for name in ("tolerance", "regret", "rate") if answer.get(name)
    ]
    for name in ("bounds", "value_range"):
        if name in answer:
            ends = ("∞" if end is None else f"{float(Fraction(end)):.6g}" for end in answer[name])
            facts.append(f"{name} {' to '.join(ends)}")
    facts += [f"{len(answer[name]):,} {name}" for name in ("plans", "vertices", "cost_ranges") if name in answer]
    if sides := answer.get("box", {}).values():
        facts.append(f"{sum(None not in side for side in sides):,} variables bounded")
        facts.append(f"{sum(side == [0, 0] for side in sides):,} never used")
    return ", ".join(facts) or answer.get("message", "nothing")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[1500, 15_000], help="numbers of variables")
    parser.add_argument("--analyses", nargs="+", choices=ANALYSES, default=list(ANALYSES))
    parser.add_argument("--spreads", nargs="+", default=["0.0001%", "1%"])
    parser.add_argument("--time-limit", default="30", help="seconds for each analysis")
    options = parser.parse_args()
    print("| Variables | Spread | Analysis | Status | Learnt | Analysis, s | Whole call, s | Peak memory, MB |")
    print("|--:|--:|---|---|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for size in options.sizes:
            path = Path(folder, "model.ofc")
            path.write_text("\n".join(planning_model(size)))
            for spread, analysis in itertools.product(options.spreads, options.analyses):
                began = time.perf_counter()
                arguments = [analysis, str(path), "--json", "--spread", spread, "--time-limit", options.time_limit]
                call = subprocess.run(
                    [sys.executable, "-c", _RUN, *arguments], capture_output=True, text=True, check=True
                )
                whole, (line, peak) = time.perf_counter() - began, call.stdout.splitlines()
                answer = json.loads(line)
                outcome = f"{analysis} | {answer['status']} | {learnt(answer)}"
                costs = f"{answer['seconds']:.1f} | {whole:.1f} | {int(peak) / 1e6:.0f}"
                print(f"| {size:,} | {spread} | {outcome} | {costs} |", flush=True)


if __name__ == "__main__":
    main()
