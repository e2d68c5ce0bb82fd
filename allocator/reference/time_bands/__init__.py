"""When each time band applies."""
