"""The fields of this process by their definitions, so that pickles build each one once."""

from collections import deque
from collections.abc import Hashable
from weakref import WeakValueDictionary

from .._native import Field

# A worker drops each task's elements before it gets the next, so this many fields outlive theirs.
KEPT_FIELDS = 16

_alive: WeakValueDictionary[Hashable, Field] = WeakValueDictionary()
_kept: deque[Field] = deque(maxlen=KEPT_FIELDS)


def known_field(definition: Hashable) -> Field | None:
    return _alive.get(definition)


def note_field(definition: Hashable, field: Field) -> Field:
    """The field that has this definition, which is `field` unless one came before it."""
    return _alive.setdefault(definition, field)


def keep_field(definition: Hashable, field: Field) -> Field:
    """The same for one that a pickle built."""
    field = note_field(definition, field)
    _kept.append(field)
    return field
