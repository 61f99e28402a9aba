"""Times xlsolv beside a peer in the same run: every suite, or those named. Exits with 1 if a target is missed."""

import platform
import sys
from importlib import import_module
from statistics import median

SUITES = (
    "reserving",
    "triangles",
    "provisions",
    "market",
    "funds",
    "scenarios",
    "calibration",
    "alm",
    "savings",
    "life",
    "orsa",
    "proxies",
    "mortality",
    "closing",
    "filing",
    "plan",
    "workbook",
)


def main():
    print(f"Python {platform.python_version()} on {platform.machine()}; each time is the median of alternating rounds")
    print("At best is the ratio between the quickest round of each side")
    missed = False
    for suite in (import_module(f"tests.benchmarks.{name}") for name in sys.argv[1:] or SUITES):
        for race in getattr(suite, "races", tuple)():
            rounds = race.run()
            ours, theirs = map(median, rounds)
            met = theirs / ours >= (race.target or 0)
            missed |= not met
            verdict = f"target {race.target:.3g}: {'met' if met else 'MISSED'}" if race.target else "no target"
            print(
                f"{race.title}: {1000 * ours:,.3f} ms; {race.peer_title}: {1000 * theirs:,.1f} ms;"
                f" ratio {theirs / ours:,.3f} ({min(rounds[1]) / min(rounds[0]):,.3f} at best), {verdict}"
            )
        for ceiling in getattr(suite, "ceilings", tuple)():
            met = ceiling.figure < ceiling.limit
            missed |= not met
            figures = (
                f"{ceiling.figure:,{'.0f' if ceiling.figure >= 100 else '.3g'}} {ceiling.unit}, limit {ceiling.limit:,}"
            )
            print(f"{ceiling.title}: {figures}: {'met' if met else 'MISSED'}")
    return missed


if __name__ == "__main__":
    sys.exit(main())
