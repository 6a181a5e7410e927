"""Emulates one core under processor sharing, without using one: n jobs each advance at 1/n."""

import asyncio
import time


class SharedCore:
    def __init__(self) -> None:
        self._jobs = 0
        self._updated = time.monotonic()
        # The seconds of service that a job would have had, had it always been here.
        self._attained = 0.0
        self._wake_ups: set[asyncio.Future] = set()

    async def serve(self, work_seconds: float) -> None:
        self._advance()
        self._jobs += 1
        finish = self._attained + work_seconds
        try:
            while self._attained < finish:
                await self._wait_for_departure((finish - self._attained) * self._jobs)
                self._advance()
        finally:
            self._advance()
            self._jobs -= 1
            while self._wake_ups:
                self._wake_ups.pop().set_result(None)

    async def _wait_for_departure(self, at_most_seconds: float) -> None:
        wake_up = asyncio.get_running_loop().create_future()
        self._wake_ups.add(wake_up)
        try:
            await asyncio.wait([wake_up], timeout=at_most_seconds)
        finally:
            self._wake_ups.discard(wake_up)

    def _advance(self) -> None:
        now = time.monotonic()
        if self._jobs:
            self._attained += (now - self._updated) / self._jobs
        self._updated = now
