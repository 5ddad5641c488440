"""One module for each feature, with a `register(session)` that `server.FEATURES` lists."""
