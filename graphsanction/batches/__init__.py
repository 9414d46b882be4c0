"""Running an atlas's batches: on cores or on a cluster, with checkpoints to resume from."""
