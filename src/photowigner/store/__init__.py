"""HDF5 and CSV files. The only folder that imports h5py."""
