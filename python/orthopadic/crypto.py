"""A signature scheme and a cryptosystem on p-adic lattices, and the attack that breaks both.

THESE SCHEMES ARE BROKEN. They are a reconstruction for research only, and protect nothing:
`recover` computes the secret key from the public one, for every choice of parameters.
"""

from ._native import Ciphertext, PublicKey, Recovery, SecretKey, Signature, keygen, recover

__all__ = ["Ciphertext", "PublicKey", "Recovery", "SecretKey", "Signature", "keygen", "recover"]
