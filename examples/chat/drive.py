"""Calls the chat function with the openai client, at a rate that triples and falls again.

Requests are sent at Poisson times, whatever became of earlier ones, and are timed from when they
were due. The exit code is 1 if more than 5% of a phase's requests miss the SLO.
"""

import argparse
import asyncio
import json
import math
import random
import sys
import time

from openai import AsyncOpenAI

PHASES = [("before", 1), ("tripled", 3), ("after", 1)]
ALLOWED_MISS_RATIO = 0.05
TIMEOUT_SECONDS = 60


async def time_to_first_token(client: AsyncOpenAI, due: float) -> float:
    """Infinite for a request that fails, even after its first token."""
    first = math.inf
    try:
        stream = await client.chat.completions.create(
            model="emulated", messages=[{"role": "user", "content": "Hello"}], stream=True
        )
        async for chunk in stream:
            if first == math.inf and chunk.choices[0].delta.content:
                first = time.monotonic() - due
    except Exception as failure:  # A stream that breaks raises the HTTP library's own errors.
        print(f"a request failed: {failure!r}", file=sys.stderr)
        return math.inf
    return first


async def drive(options: argparse.Namespace) -> list[dict]:
    arrivals = random.Random(1)
    phases = []
    # Retries would hide failures.
    async with AsyncOpenAI(
        base_url=options.url.rstrip("/") + "/v1", api_key="unused", max_retries=0, timeout=TIMEOUT_SECONDS
    ) as client:
        # The client imports much of itself on first use, which is no part of the function's time.
        _ = client.chat.completions
        start = time.monotonic()
        for name, factor in PHASES:
            rate, due, calls = factor * options.rate, start, []
            while (due := due + arrivals.expovariate(rate)) < start + options.phase:
                await asyncio.sleep(due - time.monotonic())
                calls.append(asyncio.create_task(time_to_first_token(client, due)))
            phases.append((name, rate, calls))
            start += options.phase
        return [summary(name, rate, await asyncio.gather(*calls), options.slo) for name, rate, calls in phases]


def summary(name: str, rate: float, times: list[float], slo: float) -> dict:
    answered = sorted(seconds for seconds in times if seconds < math.inf)

    def quantile(share: float) -> float | None:
        return answered[math.ceil(share * len(answered)) - 1] if answered else None

    return {
        "phase": name,
        "rate": rate,
        "requests": len(times),
        "errors": len(times) - len(answered),
        "firstTokenP50": quantile(0.5),
        "firstTokenP95": quantile(0.95),
        "misses": sum(seconds > slo for seconds in times),
    }


def print_table(phases: list[dict]) -> None:
    def millis(seconds: float | None) -> str:
        return "-" if seconds is None else f"{1000 * seconds:.0f}ms"

    row = "{:9}{:>7}{:>10}{:>8}{:>17}{:>8}{:>12}".format
    print(row("Phase", "Rate", "Requests", "Errors", "First token p50", "p95", "SLO misses"))
    for phase in phases:
        times = millis(phase["firstTokenP50"]), millis(phase["firstTokenP95"])
        missed = f"{phase['misses'] / max(1, phase['requests']):.1%}"
        print(row(phase["phase"], f"{phase['rate']:g}/s", phase["requests"], phase["errors"], *times, missed))


def up_to(most: float):
    def number(text: str) -> float:
        if not 0 < float(text) <= most:
            raise argparse.ArgumentTypeError(f"must be above 0 and at most {most}")
        return float(text)

    return number


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("url", help="of the function, such as http://127.0.0.1:8080")
    parser.add_argument("--rate", type=up_to(100), default=3, help="requests a second at first (default: 3)")
    parser.add_argument("--phase", type=up_to(3600), default=60, help="seconds in each phase (default: 60)")
    parser.add_argument("--slo", type=up_to(60), default=1, help="seconds to the first token (default: 1)")
    parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
    options = parser.parse_args()
    phases = asyncio.run(drive(options))
    if options.json:
        print(json.dumps(phases))
    else:
        print_table(phases)
    return int(any(phase["misses"] > ALLOWED_MISS_RATIO * phase["requests"] for phase in phases))


if __name__ == "__main__":
    sys.exit(main())
