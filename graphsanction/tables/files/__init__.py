"""From what is on disk, however it was packed and saved, to rows of text and their numbers."""
