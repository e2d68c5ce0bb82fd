"""Half-hourly readings, summed into a bill's quantities."""
