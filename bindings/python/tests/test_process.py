"""The end of a process, Ctrl-C, and threads that cannot be had. Each runs in a child."""

import subprocess
import sys
import textwrap

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="signals and limits differ")

START = "import os, signal, threading, time, numpy as np, simd_normal\n"


def run(program):
    command = [sys.executable, "-c", START + textwrap.dedent(program)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    "call",
    [
        "rng.normal(size=1000)",
        "rng.normal(size=10**6, workers=2)",
        "rng.normal(Slow())",
        "rng.normal(Slow(), size=Slow())",
        "rng.normal(memoryview(np.ones(10**6, 'f4')))",
        "rng.multivariate_normal(np.zeros(99), np.eye(99) * rng.random())",
        "rng.bit_generator.state",
    ],
)
def test_a_daemon_thread_may_be_drawing_at_exit(call):
    for _ in range(3):
        run(f"""
            class Slow:
                def __float__(self):
                    return time.sleep(0.001) or 1.0

                def __index__(self):
                    return time.sleep(0.001) or 1

            def forever():
                while True:
                    {call}

            rng = simd_normal.default_rng(1)
            for _ in range(2):
                threading.Thread(target=forever, daemon=True).start()
            rng.normal(size=10**7)
        """)


@pytest.mark.parametrize("workers", [1, 2])
def test_after_ctrl_c_nothing_writes_and_nothing_repeats(workers):
    run(f"""
        rng, out = simd_normal.default_rng(1), np.zeros(50_000_000)

        def interrupt():
            while not out[0]:
                pass
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt).start()
        try:
            rng.normal(out=out, workers={workers})
            time.sleep(60)
        except KeyboardInterrupt:
            assert out[len(out) // 2 - 1] and out.all()
        whole = simd_normal.default_rng(1).normal(size=len(out) + 1)
        assert np.array_equal(out, whole[:-1]) and rng.normal() == whole[-1]
    """)


def test_with_no_room_for_a_thread_the_fill_is_serial():
    run("""
        import resource

        out, expected = np.zeros(10**6), simd_normal.default_rng(1).normal(size=10**6)
        rng, limits = simd_normal.default_rng(1), resource.getrlimit(resource.RLIMIT_AS)
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (size + 2**20, limits[1]))
        rng.normal(out=out, workers=4)
        resource.setrlimit(resource.RLIMIT_AS, limits)
        assert np.array_equal(out, expected)
    """)


def test_with_no_room_for_a_factor_there_is_a_memory_error():
    run("""
        import resource

        mean, cov = np.zeros(3000), np.eye(3000)
        rng, limits = simd_normal.default_rng(1), resource.getrlimit(resource.RLIMIT_AS)
        size = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        for room in (0.2, 0.7, 1.1):
            resource.setrlimit(resource.RLIMIT_AS, (size + int(room * cov.nbytes), limits[1]))
            try:
                rng.multivariate_normal(mean, cov, method="cholesky")
            except MemoryError:
                continue
            raise AssertionError(room)
        assert rng.normal() == simd_normal.default_rng(1).normal()
    """)
