"""What the Snakemake rules call: which files a study needs, and the jobs that make them."""
