"""The names of a problem's rows or columns."""

from __future__ import annotations

import weakref
from collections.abc import Iterable

from ._channel import Channel
from .errors import InputError


class Names:
    """A list that only grows, so that an earlier answer can share it by knowing its own length."""

    def __init__(self, kind: str, names: Iterable[str], channel: Channel) -> None:
        self.kind = kind
        self.all: list[str] = []
        self._positions: dict[str, int] = {}
        self._spellings: dict[str, list[str]] = {}
        # An answer that is kept must not keep the process alive.
        self._channel = weakref.ref(channel)
        self.extend(names)

    def extend(self, names: Iterable[str]) -> None:
        for name in names:
            self._positions[name] = len(self.all)
            self.all.append(name)

    def find(self, name: str, count: int) -> list[int]:
        """Positions among the first `count`. There are two for a row that a file splits in two."""
        exact = [name] if name in self._positions else self._respell(name)
        positions = [self._positions.get(each, count) for each in exact]
        if max(positions) >= count:
            raise InputError(f'this answer has no {self.kind} "{name}"')
        return positions

    def _respell(self, name: str) -> list[str]:
        """lpfold knows how modelling tools rewrite names, and suggests one for a typing error."""
        if not isinstance(name, str):
            raise InputError(f"a {self.kind} is asked for by its name, not by {name!r}")
        if name not in self._spellings:
            channel = self._channel()
            if channel is None or not channel.is_open:
                return [name]
            request = {"op": "find", "kind": self.kind, "name": name}
            self._spellings[name] = channel.request(request)["names"]
        return self._spellings[name]
