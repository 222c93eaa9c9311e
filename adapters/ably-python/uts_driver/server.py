"""Routes the runner's requests to sessions."""

import gc

from .rpc import Json, Peer, UnknownMethod
from .runtime import sources
from .runtime.world import World
from .sdk import package
from .session import Session

_SESSION_METHODS = ("evaluate", "recall", "watch", "deliver", "resolve", "step", "advance", "echo", "close")

_HANDSHAKE = {
    "protocolVersion": 1,
    "sdk": {"name": "ably-python", "version": package.VERSION},
    "capabilities": ["concurrent-sessions", "native-names", "recall"],
    "exports": list(package.EXPORTS),
    "lacks": {
        "ping-frames": "The websockets library answers ping frames without telling ably-python",
        "network-events": "Python has no notification of the operating system's network changes",
    },
}


class Server:
    def __init__(self, peer: Peer) -> None:
        self._peer = peer
        self._sessions: dict[int, Session] = {}

    def run(self) -> None:
        sources.replace_datetime(package.MODULES.values())
        gc.freeze()
        self._peer.serve = self._serve
        self._peer.serve_until_response()

    def _serve(self, method: str, params: Json) -> Json:
        if method == "initialize":
            return _HANDSHAKE
        if method == "open":
            world = World(self._peer, params["session"], params["seed"], params["now"])
            self._sessions[params["session"]] = Session(world)
            return {"idle": True}
        if method not in _SESSION_METHODS:
            raise UnknownMethod
        session = self._sessions.pop(params["session"]) if method == "close" else self._sessions[params["session"]]
        world = session.world
        with world.entered():
            result = getattr(session, method)(params) or {}
            idle = world.loop.idle()
            if idle:
                world.loop.report_lost_exceptions()
        fault, world.fault = world.fault, None
        if fault:
            raise fault
        return {**result, "idle": idle}
