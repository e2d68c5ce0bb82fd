"""The jobs of the register of cases."""
