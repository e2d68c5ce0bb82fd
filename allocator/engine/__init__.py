"""Rules as data, fired once for each class of facts. Knows nothing of electricity. Private."""
