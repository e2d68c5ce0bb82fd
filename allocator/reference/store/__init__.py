"""The imported data in a user's data folder."""
