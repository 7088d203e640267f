"""The research schemes, beside the same elimination in FLINT as the lattices."""

from . import peers, report, timing
from .lattice import BASELINE, E, P, Q
from .programs import Programs


def measure(programs: Programs) -> str:
    public, secret, recovered, ciphertext = (programs.file() for _ in range(4))
    shape = ["-p", P, "-q", Q, "-e", E, "--generator=hidden", "--seed=1"]
    keygen = programs.command(
        "crypto", "keygen", *shape, "--public", public, "--secret", secret, "--force"
    )
    broken = programs.command(
        "crypto", "break", "--public", public, "--secret", recovered, "--force"
    )
    message, crypto = programs.file("a message"), [programs.paths["orthopadic"], "crypto"]
    programs.once([*crypto, "encrypt", "--public", public, message], ciphertext)
    plain = programs.once([*crypto, "decrypt", "--secret", recovered, ciphertext], programs.file())
    timing.agree(plain.output.read_text() == "a message", "the recovered key decrypts")

    baseline, library = peers.elimination(), programs.library("crypto")
    return report.targets(
        [
            report.within("`keygen`", keygen.seconds, baseline, BASELINE, 15),
            report.within("`break`", broken.seconds, baseline, BASELINE, 15),
            *(
                report.within(
                    f"{name.capitalize()}, in the library", seconds, baseline, BASELINE, 0.1
                )
                for name, seconds in library.items()
            ),
        ]
    )
