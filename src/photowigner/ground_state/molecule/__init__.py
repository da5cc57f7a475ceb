"""Closed-shell Kohn-Sham molecules. Only `scf` and `integrals` import PySCF."""
