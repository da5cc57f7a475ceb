# An environment to install photowigner into: conda env create -f workflow/envs/photowigner.yaml
# The jobs always run in the environment of Snakemake itself, which must hold the package.
name: photowigner
channels:
  - conda-forge
dependencies:
  - python >=3.11
  - pip
