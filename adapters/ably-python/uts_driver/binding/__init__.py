"""The features spec's names and shapes, mapped to ably-python's."""
