"""Messages between a supervisor and its worker: a kind and a pickled value."""

import io
import pickle
import selectors
import socket
import threading
from collections.abc import Sequence
from typing import Any

_LENGTH_BYTES = 8


class Channel:
    """One end of a socket that carries whole messages. Any thread may send."""

    def __init__(self, connection: socket.socket, shared: Sequence[object] = ()) -> None:
        connection.setblocking(True)
        self.socket = connection
        self.shared = shared
        """Objects that both ends have. In a result, a position in this list stands for each."""
        self._sending = threading.Lock()

    def send(self, kind: str, value: object) -> None:
        """Send a value under a kind, such as "result" or "stop"."""
        buffer = io.BytesIO()
        _Pickler(buffer, self.shared if kind == "result" else ()).dump((kind, value))
        with self._sending:
            self.socket.sendall(buffer.tell().to_bytes(_LENGTH_BYTES) + buffer.getvalue())

    def poll(self, seconds: float) -> bool:
        """Return whether a message, or the end of the connection, arrives in time."""
        with selectors.DefaultSelector() as selector:
            selector.register(self.socket, selectors.EVENT_READ)
            return bool(selector.select(seconds))

    def receive(self) -> tuple[str, Any]:
        """Wait for a message and return its kind and value. Raise EOFError if none can come."""
        length = int.from_bytes(self._read(_LENGTH_BYTES))
        message: tuple[str, Any] = _Unpickler(io.BytesIO(self._read(length)), self.shared).load()
        return message

    def _read(self, length: int) -> bytearray:
        data = bytearray(length)
        rest = memoryview(data)
        while rest:
            received = self.socket.recv_into(rest)
            if not received:
                raise EOFError
            rest = rest[received:]
        return data


def _shared_object(position: int) -> object:
    """Stand for a shared object in a pickle. The unpickler puts its own function in its place."""
    raise pickle.UnpicklingError(f"shared object {position} is read without its channel")


class _Pickler(pickle.Pickler):
    def __init__(self, stream: io.BytesIO, shared: Sequence[object]) -> None:
        super().__init__(stream, pickle.HIGHEST_PROTOCOL)
        self.positions = {id(value): position for position, value in enumerate(shared)}

    def reducer_override(self, value: object) -> Any:
        if id(value) in self.positions:
            return _shared_object, (self.positions[id(value)],)
        return NotImplemented


class _Unpickler(pickle.Unpickler):
    def __init__(self, stream: io.BytesIO, shared: Sequence[object]) -> None:
        super().__init__(stream)
        self.shared = shared

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) == (__name__, _shared_object.__name__):
            return self.shared.__getitem__
        return super().find_class(module, name)
