"""The SDK, by its own names. The binding table in the runner knows what the features spec calls them."""
