"""One module for each group of routes, with the models of its requests. Name a new one in `app._ROUTES`."""
