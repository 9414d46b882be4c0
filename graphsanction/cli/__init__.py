"""The commands: each parses, calls and prints. Heavy modules are imported inside them."""
