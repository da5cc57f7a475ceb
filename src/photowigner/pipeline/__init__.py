"""The stages, as functions. The workflow's jobs and compute() both call these."""
