import multiprocessing
import pickle
import warnings
from pathlib import Path

import pytest

import orthopadic as op


def samples():
    """What fixtures/version1.pickle holds. Add to a new file, and never change that one."""
    plain = op.Field("(x^2 - 3)^2 + 27*x", 3)
    built = op.construct(2, root_order=7, e=2, seed=5)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        key = op.crypto.keygen(3, f=2, e=2, seed=1)
    found = op.analyze("(x^2 - 7)(x^2 - 3)", 3)
    return [
        op.Padic(-1, 3, 4),
        built.unramified,
        found,
        found.factors[2],
        plain,
        built,
        op.Field("x^2 - 3 + O(3^9)", 3),
        plain("x/2 + 2^70"),
        plain("x^3 + 1", precision=4) / 3**6,
        plain("x^3/9 + O(3^(9/4))"),
        built.pi,
        plain.lattice([1, "x", "x + 1"]),
        key,
        key.public_key,
        key.sign(b"text", seed=1),
        key.public_key.encrypt(b"text", seed=1),
        op.crypto.recover(key.public_key),
    ]


def description(value):
    if isinstance(value, op.Lattice):
        return [description(a) for a in value.generators]
    if isinstance(value, op.Element):
        return value.field, value.polynomial, value.precision, value.error_valuation
    if isinstance(value, op.Field):
        return value, value.seed
    return value.to_json() if hasattr(value, "to_json") else repr(value)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_everything_survives_a_pickle(protocol):
    for value in samples():
        assert description(pickle.loads(pickle.dumps(value, protocol))) == description(value)


def test_pickles_of_the_first_release_still_load():
    saved = pickle.loads((Path(__file__).parent / "fixtures/version1.pickle").read_bytes())
    assert [description(value) for value in saved] == [description(value) for value in samples()]


def test_a_later_format_is_refused():
    later = pickle.dumps(op.Padic(1, 3, 4)).replace(b"padic/1", b"padic/2")
    with pytest.raises(ValueError, match="later version"):
        pickle.loads(later)


def test_elements_share_their_field():
    basis = pickle.loads(pickle.dumps(op.Field("x^2 - 3", 3).orthogonal_basis()))
    assert basis[0].field is basis[1].field


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_other_processes_work_after_this_one_used_threads(method):
    field = op.construct(2, q=59, e=40, seed=1)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply(op.construct, (2,), {"q": 59, "e": 40, "seed": 1}) == field
        with pytest.raises(op.PrecisionError):
            pool.apply(op.analyze, ("x^2 + O(3^20)", 3))
