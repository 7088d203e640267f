import pytest

from orthopadic import Field, construct, crypto


def keygen(**choices):
    with pytest.warns(UserWarning, match="broken"):
        return crypto.keygen(5, q=23, e=6, **choices)


@pytest.mark.parametrize("generator", ["plain", "hidden"])
@pytest.mark.parametrize("message", [b"", bytearray(range(256))])
def test_a_recovered_key_signs_and_decrypts(generator, message):
    secret = keygen(generator=generator, seed=1)
    public = crypto.PublicKey.from_json(secret.public_key.to_json())
    found = crypto.recover(public)
    assert (found.e, found.f, found.secret_key) == (6, 22, secret)
    assert (found.theta is not None) == (generator == "plain")
    assert found.secret_key.decrypt(public.encrypt(message)) == message
    signature = found.secret_key.sign(message)
    assert public.verify(message, signature) is True
    assert public.verify(message + b"!", signature) is False


def test_the_parts_of_a_key_have_its_sizes():
    secret = keygen(depth=2, seed=1)
    public = secret.public_key
    assert (public.p, public.degree, public.rank, public.depth) == (5, 132, 44, 2)
    assert len(public.basis()) == len(secret.change_of_basis()) == 44
    assert (public.polynomial.degree, secret.uniformizer.degree) == (132, 22)
    assert secret.sign(b"").fingerprint == public.fingerprint == secret.fingerprint


def test_randomness_comes_from_the_seed_or_the_system():
    secret = keygen()
    assert secret != keygen()
    assert secret.sign(b"a", seed=1) == secret.sign(b"a", seed=1) != secret.sign(b"a")


@pytest.mark.filterwarnings("ignore:these schemes are broken", "ignore:a random signature")
def test_a_key_in_a_given_field():
    for field in (construct(5, q=3, e=4, generator="2*t + pi", seed=1), Field("x^4 - 5", 5)):
        secret = crypto.keygen(field=field, seed=1)
        assert secret.public_key.degree == field.degree
        assert secret.decrypt(secret.public_key.encrypt(b"a")) == b"a"


def test_a_small_key_gets_a_second_warning():
    with pytest.warns(UserWarning) as caught:
        crypto.keygen(2, q=3, e=2)
    assert "2^-2.0" in str(caught[1].message)


def test_bad_input_names_its_cause():
    secret = keygen(seed=1)
    for call, cause in [
        (lambda: keygen(seed=2).decrypt(secret.public_key.encrypt(b"a")), "key"),
        (lambda: crypto.SecretKey.from_json(secret.public_key.to_json()), "public"),
        (lambda: crypto.Signature.from_json(secret.sign(b"").to_json()[:-9]), "short|trunc|ends"),
        (lambda: crypto.keygen(5, e=4, generator="other"), "not a known name"),
        (lambda: crypto.keygen(5, field=Field("x^2 - 5", 5)), "either p"),
        (lambda: crypto.keygen(5, e=4, depth=4), "depth"),
    ]:
        with pytest.raises(ValueError, match=cause):
            call()
