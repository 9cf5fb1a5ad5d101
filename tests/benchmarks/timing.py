"""What every benchmark needs: checking a result, timing, and printing a row of the table."""

import gc
import sys
import time


def best(*calls, rounds=15):
    """Each call's shortest time. They take turns, so that a slow spell hits them all."""
    times = [float("inf")] * len(calls)
    for _ in range(rounds):
        for index, call in enumerate(calls):
            gc.collect()
            start = time.perf_counter()
            call()
            times[index] = min(times[index], time.perf_counter() - start)
    return times


def report(what, against, ratio):
    print(f"| {what} | {against} | {ratio:.2g} |", flush=True)


def require(got, wanted, who):
    if got != wanted:
        sys.exit(f"{who} gave a wrong result")


def save(path, text):
    path.write_text(text, encoding="utf-8")
    path.chmod(0o644)
    return path
