"""What the binding table names as `uts.…`: an object made of the spec's functions, and the specs' two presence maps.

ably-python's PresenceMap only says whether it changed. What to emit, and which LEAVE to ignore, is decided by
RealtimePresence.set_presence, so messages go in through that and what it emits is the result.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from .outcomes import Refusal

__all__ = ["LocalPresenceMap", "PresenceMap", "implement"]


def implement(**methods: Callable[..., Any]) -> Any:
    return SimpleNamespace(**methods)


class PresenceMap:
    def __init__(self, client: Any) -> None:
        self._client = client
        channel = client.channels.get("presence-map")
        if not hasattr(getattr(channel, "presence", None), "set_presence"):
            raise Refusal("this version of ably-python has no presence map that the driver knows")
        self._presence = channel.presence
        self._map = self._presence.members
        self._emitted: list[Any] = []
        self._presence._subscriptions.on(lambda message: self._emitted.append(message))

    def _apply(self, messages: list[Any], is_sync: bool) -> list[Any]:
        self._emitted = []
        self._presence.set_presence(messages, is_sync=is_sync)
        return self._emitted

    def put(self, message: Any) -> Any:
        return next(iter(self._apply([message], is_sync=False)), None)

    def remove(self, message: Any) -> Any:
        return self.put(message)

    def get(self, key: str) -> Any:
        return self._map.get(key)

    def values(self) -> Any:
        return self._map.values()

    def clear(self) -> None:
        self._map.clear()

    def start_sync(self) -> None:
        self._map.start_sync()

    def end_sync(self) -> Any:
        if self._map.sync_in_progress:
            return self._apply([], is_sync=True)
        # set_presence would start a sync in order to end it.
        residual, absent = self._map.end_sync()
        return residual + absent

    @property
    def is_sync_in_progress(self) -> Any:
        return self._map.sync_in_progress


class LocalPresenceMap(PresenceMap):
    def __init__(self, client: Any) -> None:
        super().__init__(client)
        self._map = self._presence._my_members

    def put(self, message: Any) -> Any:
        # Every message given to this map is by definition from the client's own connection.
        self._client.connection.connection_manager.connection_id = message.connection_id
        return super().put(message)

    def remove(self, message: Any) -> bool:
        before = len(self.values())
        self.put(message)
        return len(self.values()) < before
