"""The methods of `Archive` that compute a kind of result, a module for each."""
