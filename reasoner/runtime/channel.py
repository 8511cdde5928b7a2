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
    def __init__(self, connection: socket.socket, shared: Sequence[object] = ()) -> None:
        connection.setblocking(True)
        self.socket = connection
        self.shared = shared
        """Objects that both ends have. In a result, a position in this list stands for each."""
        self._sending = threading.Lock()

    @classmethod
    def pair(cls, shared: Sequence[object]) -> tuple["Channel", "Channel"]:
        one, other = socket.socketpair()
        return cls(one, shared), cls(other, shared)

    @classmethod
    def inherited(cls, descriptor: int) -> "Channel":
        return cls(socket.socket(fileno=descriptor))

    def send(self, kind: str, value: object) -> None:
        buffer = io.BytesIO()
        _Pickler(buffer, self.shared if kind == "result" else ()).dump((kind, value))
        with self._sending:
            self.socket.sendall(buffer.tell().to_bytes(_LENGTH_BYTES) + buffer.getvalue())

    def poll(self, seconds: float) -> bool:
        """Whether a message, or the end of the connection, arrives in time."""
        with selectors.DefaultSelector() as selector:
            selector.register(self.socket, selectors.EVENT_READ)
            return bool(selector.select(seconds))

    def receive(self) -> tuple[str, Any]:
        length = int.from_bytes(self._read(_LENGTH_BYTES))
        message: tuple[str, Any] = _Unpickler(io.BytesIO(self._read(length)), self.shared).load()
        return message

    def close(self) -> None:
        self.socket.close()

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
    """Only a name in the pickle, for which the unpickler puts its own function."""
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
