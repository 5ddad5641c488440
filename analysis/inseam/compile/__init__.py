"""From a model and its parameters to a flat model, and from that to solver input."""
