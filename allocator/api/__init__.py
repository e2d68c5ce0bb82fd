"""The jobs that the command line, the service and `import allocator` all run."""
