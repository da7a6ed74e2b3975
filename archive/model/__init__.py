"""What every layer shares: the catalogue of variables, and the records that readers return."""
