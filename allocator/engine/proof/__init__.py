"""Shows that a job has no gap or overlap, and that its examples try every rule and limit."""
