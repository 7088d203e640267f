import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import orthopadic as op


def test_ctrl_c_stops_a_long_call_and_other_threads_run_meanwhile():
    field = op.construct(2, q=59, e=17, seed=1)
    unit = field("1 + 2*x", precision=200)
    # The signal comes from a Python thread, which runs only if the call has released the GIL.
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            unit ** (2**10**6)  # A million products of long polynomials.
    finally:
        timer.cancel()
        timer.join()
        signal.signal(signal.SIGINT, previous)
    assert (unit * unit).lift() == field("(1 + 2*x)^2")


def test_threads_share_a_field():
    field = op.construct(3, q=7, e=20, seed=1)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda k: field(f"pi^{k}").valuation() * 20, range(16)))
    assert found == list(range(16))


def test_the_thread_count_changes_no_result():
    fields = []
    for count in (1, 3):
        op.set_threads(count)
        assert op.threads() == count
        fields.append(op.construct(2, q=59, e=40, seed=1))
    op.set_threads(0)
    assert fields[0] == fields[1]
