"""Quantum results to compare with."""
