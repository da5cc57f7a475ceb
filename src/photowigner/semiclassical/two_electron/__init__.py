"""Helium-like ions: Eqs. (60) and (64), and Eq. (28) for σ2c.

The triangle of nucleus and electrons is a size R = q1 and a shape. Its potential is -C/R, where
the charge C depends on the shape alone, so the kinetic energy is E = ω + E0 + C/R. In these
variables the edge of θ(E) is a limit of the integral over R, and its only kink is at C = 0.
"""
