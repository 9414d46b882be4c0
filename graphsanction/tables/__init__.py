"""From a published file to an `Economy`, and from a user's words to that economy's codes."""
