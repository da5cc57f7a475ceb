"""Quadrature, interpolation and compilation. Nothing here knows any physics."""
