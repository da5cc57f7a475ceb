"""HDF5, JSON and CSV. The only folder that imports h5py."""
