"""Where in the SDK an exception was raised."""

import traceback
from pathlib import Path

_DRIVER = str(Path(__file__).parent.parent)


def stack_field(error: object) -> dict[str, str]:
    """The `stack` of a message to the runner: the frames that are not the driver's, innermost first."""
    frames = traceback.extract_tb(error.__traceback__) if isinstance(error, BaseException) else []
    lines = [f"at {f.name} ({f.filename}:{f.lineno})" for f in reversed(frames) if not f.filename.startswith(_DRIVER)]
    return {"stack": "\n".join(lines[:20])} if lines else {}
