"""One module for each group of routes, with the models of its requests. Include a new one in `server.create_app`."""
