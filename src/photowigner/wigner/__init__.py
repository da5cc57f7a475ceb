"""Wigner functions of ground states, and whatever else does not depend on ω."""
