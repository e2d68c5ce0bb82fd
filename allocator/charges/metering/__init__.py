"""Half-hourly readings and billing spans in, exact quantities and faults out. Knows nothing of tariffs or money."""
