"""Lock-step JSON-RPC over stdio."""

import json
import os
import select
import sys
import threading
import time
import traceback
from collections.abc import Callable
from typing import Any

Json = dict[str, Any]


class UnknownMethod(Exception):
    pass


class Peer:
    serve: Callable[[str, Json], Json]

    def __init__(self) -> None:
        self._input = os.fdopen(os.dup(0), "rb")
        self._output = os.fdopen(os.dup(1), "wb")
        self._last_id = 0
        # Nothing that the SDK prints or reads may touch the protocol.
        os.dup2(2, 1)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        sys.stdout = sys.stderr
        if sys.platform != "win32":
            threading.Thread(target=self._exit_on_hangup, daemon=True).start()

    def notify(self, method: str, params: Json) -> None:
        self._write({"method": method, "params": params})

    def request(self, method: str, params: Json) -> Json:
        self._last_id += 1
        self._write({"id": self._last_id, "method": method, "params": params})
        result: Json = self.serve_until_response()["result"]
        return result

    def serve_until_response(self) -> Json:
        while True:
            self._output.flush()
            line = self._input.readline()
            if not line:
                os._exit(0)
            message: Json = json.loads(line)
            if "method" not in message:
                return message
            self._answer(message)

    def _answer(self, request: Json) -> None:
        try:
            self._write({"id": request["id"], "result": self.serve(request["method"], request["params"])})
        except UnknownMethod:
            self._write({"id": request["id"], "error": {"code": -32601, "message": f"no method {request['method']}"}})
        except Exception as error:
            traceback.print_exc()
            self._write({"id": request["id"], "error": {"code": -32603, "message": repr(error)}})

    def _write(self, message: Json) -> None:
        self._output.write(json.dumps({"jsonrpc": "2.0", **message}, allow_nan=False).encode() + b"\n")

    def _exit_on_hangup(self) -> None:
        """Ends a driver that is too busy to notice that its stdin has closed."""
        poll = select.poll()
        poll.register(self._input, select.POLLHUP | getattr(select, "POLLRDHUP", 0))
        poll.poll()
        time.sleep(1)
        os._exit(0)
