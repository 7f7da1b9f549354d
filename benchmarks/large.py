"""Time and peak memory for a sparse, degenerate model with a box, at the usual size and at ten times that.

Each run is a fresh `ofc-explorer solve` on a file, so the figures include start-up and reading.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from random import Random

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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=[1500, 15_000], help="numbers of variables")
    print("| Variables | Spread | Verdict | Tolerance found | Analysis, s | Whole call, s | Peak memory, MB |")
    print("|--:|--:|---|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for size in parser.parse_args().sizes:
            path = Path(folder, "model.ofc")
            path.write_text("\n".join(planning_model(size)))
            for spread in ("0.0001%", "1%"):
                began = time.perf_counter()
                command = [sys.executable, "-c", _RUN, "solve", str(path), "--json", "--spread", spread]
                line, peak = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
                whole, answer = time.perf_counter() - began, json.loads(line)
                verdict = f"{answer['status']} | {'yes' if 'tolerance' in answer else 'no'}"
                times = f"{answer['seconds']:.1f} | {whole:.1f}"
                print(f"| {size:,} | {spread} | {verdict} | {times} | {int(peak) / 1e6:.0f} |")


if __name__ == "__main__":
    main()
