"""The terms of the semiclassical expansion, with their errors."""
