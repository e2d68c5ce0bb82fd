"""The pipeline: look-ups, decisions, findings, timelines and explanations. Private."""
