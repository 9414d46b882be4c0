"""The few shared readers. Each turns sheets or frames into a `Grid`, as a layout directs."""
