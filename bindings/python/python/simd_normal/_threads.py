"""Fills on several threads that give the values of one."""

from collections.abc import Callable
from itertools import pairwise
from threading import Thread

from ._native import Kind, Sampler

# A smaller part is filled before a thread would have started.
_PART_BYTES = 1 << 20


def in_parts(
    sampler: Sampler,
    kind: Kind,
    single: bool,
    count: int,
    workers: int,
    fill: Callable[[Sampler, int, int], None],
    dimension: int = 1,
) -> None:
    """Calls `fill(sampler, start, stop)` for parts of `count` samples, side by side.

    Each part gets a copy of the sampler that has skipped to its start. The threads are
    new, so that this works in the child of a fork.
    """
    parts = min(workers, count, count * dimension * (4 if single else 8) // _PART_BYTES)
    if parts <= 1:
        return fill(sampler, 0, count)

    errors: list[Exception] = []

    def help_with(own: Sampler, start: int, stop: int) -> None:
        try:
            fill(own, start, stop)
        except Exception as error:
            errors.append(error)

    *others, last = pairwise(count * part // parts for part in range(parts + 1))
    ahead, threads = sampler.copy(), []
    try:
        for start, stop in others:
            thread = Thread(target=help_with, args=(ahead.copy(), start, stop))
            try:
                thread.start()
            except RuntimeError:  # The system has no more threads.
                fill(ahead, start, stop)
                continue
            threads.append(thread)
            ahead.skip(kind, single, (stop - start) * dimension)
        fill(ahead, *last)
    finally:
        for thread in threads:
            thread.join()
    if errors:
        raise errors[0]
    sampler.assign(ahead)
