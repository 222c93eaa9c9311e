"""Debuggers normally use stdio or a socket, and the driver has given both away."""

import os
import sys


def install() -> None:
    port = os.environ.get("UTS_DEBUGPY_PORT")
    if port:
        import debugpy

        debugpy.listen(("127.0.0.1", int(port)))
        print(f"Waiting for a debugger on 127.0.0.1:{port}", file=sys.stderr, flush=True)
        debugpy.wait_for_client()
    else:
        sys.breakpointhook = _break_on_terminal


def _break_on_terminal() -> None:
    import pdb

    pdb.Pdb(stdin=open("/dev/tty"), stdout=open("/dev/tty", "w")).set_trace(sys._getframe(1))  # noqa: SIM115
