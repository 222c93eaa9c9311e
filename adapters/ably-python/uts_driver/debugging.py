"""Lets a debugger attach. It needs a socket, so this runs before the seal."""

import os
import sys


def install() -> None:
    port = os.environ.get("UTS_DEBUGPY_PORT")
    # Only a process that runs tests waits: the runner starts another just for its handshake.
    if port and os.environ.get("UTS_DEBUG"):
        import debugpy

        debugpy.listen(("127.0.0.1", int(port)))
        print(f"Waiting for a debugger on 127.0.0.1:{port}", file=sys.stderr, flush=True)
        debugpy.wait_for_client()
