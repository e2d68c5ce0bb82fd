"""The duos command. Private."""
