"""Jobs on a model and its parameters. Workers import this package, so the protocol stays out."""
