"""Files as people save them: guarded reading, and writing whole or not at all."""
