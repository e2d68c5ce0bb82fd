"""The schedules that a rule pack holds."""
