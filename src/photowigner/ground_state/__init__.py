"""Orbitals and potentials. The only folder that imports PySCF."""
