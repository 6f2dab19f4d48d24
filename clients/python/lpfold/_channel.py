"""Requests and replies over the child's pipes. docs/python.md has the protocol."""

from __future__ import annotations

import json
import math
import os
import struct
import threading
from collections.abc import Callable
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from ._child import ADVICE, Child
from .errors import InputError, LpfoldError, ProcessError

Floats = NDArray[np.float64]
Header = dict[str, Any]
# Says where a reply's numbers go: arrays that they fill, one after another.
Receiver = Callable[[Header], list[Floats]]

GREETING = b"lpfold pipe 1\n"
# A frame starts with the mark, the bytes of its JSON header, and the count of its numbers.
PREFIX = struct.Struct("<4sII")
MARK = b"\0lpf"
NO_NUMBERS: Floats = np.empty(0)

_encode = json.JSONEncoder(separators=(",", ":"), allow_nan=False).encode
_decode = json.JSONDecoder().decode


def plain(value: object, place: str = "") -> Any:
    """A value as JSON can hold it. JSON has no infinity, but lpfold reads 1e308 as no limit."""
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "items"):
        pairs = ((str(key), each) for key, each in value.items() if each is not None)
        owner = f"{value['name']}: " if isinstance(value, dict) and "name" in value else place
        return {key: plain(each, f'{owner}"{key}" ') for key, each in pairs}
    if isinstance(value, (list, tuple, np.ndarray)):
        return [plain(each, place) for each in value]
    try:
        number = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        number = math.nan
    if math.isnan(number):
        raise InputError(f"{place or 'this '}must be a number, but is {value!r}")
    return max(-1e308, min(number, 1e308))


class Channel:
    """One `lpfold pipe` process. Threads take turns on it."""

    def __init__(self) -> None:
        self._child = Child()
        self._owner = os.getpid()
        self._lock = threading.Lock()
        self._why_closed = "this problem is closed"
        self._is_greeted = False

    @property
    def pid(self) -> int:
        return self._child.pid

    @property
    def is_open(self) -> bool:
        return self._child.close.alive

    def close(self) -> None:
        self._child.close()

    def request(
        self, header: Header, numbers: Floats = NO_NUMBERS, receiver: Optional[Receiver] = None
    ) -> Header:
        """Sends a request, gives each part of its reply to `receiver`, and returns the last."""
        if not self.is_open:
            forked = "this problem belongs to the process that opened it; open another after a fork"
            raise ProcessError(self._why_closed if os.getpid() == self._owner else forked)
        text = _encode(header).encode()
        frame = b"".join((PREFIX.pack(MARK, len(text), numbers.size), text, numbers.tobytes()))
        with self._lock:
            try:
                reply = self._exchange(frame, receiver)
            except (EOFError, BrokenPipeError):
                self._why_closed = self._child.describe_end()
                self._child.kill()
                raise ProcessError(self._why_closed) from None
            except BaseException:
                # What is left of the reply would be taken for the next one.
                self._why_closed = "this problem was closed when a call was interrupted"
                self._child.kill()
                raise
        if "error" in reply:
            raise (InputError if reply["isInput"] else LpfoldError)(reply["error"])
        return reply

    def _exchange(self, frame: bytes, receiver: Optional[Receiver]) -> Header:
        if not self._is_greeted:
            self._await_greeting()
        unsent = memoryview(frame)
        while unsent:
            unsent = unsent[self._child.requests.write(unsent):]
        while True:
            prefix = self._read(PREFIX.size)
            mark, length, _ = PREFIX.unpack(prefix)
            if mark != MARK:
                stray = prefix.decode(errors="replace")
                raise ProcessError(f"{self._child.command} printed {stray!r}... among its replies")
            reply: Header = _decode(self._read(length).decode())
            if receiver and "error" not in reply:
                for array in receiver(reply):
                    if array.size:
                        self._fill(array.data.cast("B"))
            if not reply.get("more"):
                return reply

    def _await_greeting(self) -> None:
        """Lines before the greeting are a wrapper's, such as npm's."""
        for line in self._child.replies:
            if line == GREETING:
                self._is_greeted = True
                return
            if line.startswith(b"lpfold pipe "):
                raise ProcessError(f"{self._child.command} is of another release. {ADVICE}")
        raise EOFError

    def _read(self, length: int) -> bytearray:
        data = bytearray(length)
        self._fill(memoryview(data))
        return data

    def _fill(self, view: memoryview) -> None:
        while view:
            count = self._child.replies.readinto(view)  # type: ignore[attr-defined]
            if not count:
                raise EOFError
            view = view[count:]
