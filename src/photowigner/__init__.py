"""Photoionization cross sections from the ground state's Wigner function."""
