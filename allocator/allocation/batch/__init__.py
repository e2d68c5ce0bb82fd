"""Deciding many rows at once, by the steps that decide one."""
