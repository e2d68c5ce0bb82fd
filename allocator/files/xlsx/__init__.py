"""Workbooks, looked over before they are opened."""
