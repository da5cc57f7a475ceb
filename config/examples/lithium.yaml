# Lithium with all three electrons interacting, by Monte Carlo, beside the mean field.
output: results/lithium
energies: [10] # hartree
systems:
  - { name: Li-interacting, atom: Li, model: n-electron, target_error: 0.05, seed: 1 }
  - { name: Li-mean-field, atom: Li }
