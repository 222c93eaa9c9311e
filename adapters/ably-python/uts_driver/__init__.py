"""The uts driver for ably-python. See docs/reference/driver-protocol.md."""
