"""The uts driver for ably-python. See docs/driver-protocol.md."""
