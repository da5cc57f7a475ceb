# A molecule from an XYZ file. Its K edge is from Wang et al., J. Electron Spectrosc. 251, 147103.
output: results/water
energies: [40 eV, 80 eV, 160 eV, 320 eV, 530 eV, 560 eV, 1 keV]
systems:
  - name: water
    geometry: config/examples/water.xyz
    edges: { 1a1: 539.8 eV }
