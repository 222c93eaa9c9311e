import importlib

from . import debugging
from .rpc import Peer
from .runtime import http, seal, sources, websocket

peer = Peer()
debugging.install()
for part in (seal, sources, http, websocket):
    part.install()

# Only now may the SDK be imported: it binds some of the replaced names as it loads.
importlib.import_module(".server", __package__).Server(peer).run()
