"""What the SDK runs on: a virtual event loop, clock, random source and network."""
