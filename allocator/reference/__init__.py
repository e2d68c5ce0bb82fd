"""Published data: schedules, time bands and Market Domain Data. Private."""
