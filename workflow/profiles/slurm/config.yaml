# photowigner run STUDY.yaml --profile slurm. docs/cluster.md tells how to adapt it to a site.

executor: slurm
jobs: 100 # in the queue at one time
local-cores: 2 # on the login node, for the tables, the figures and the report
latency-wait: 60 # seconds for a shared file system to show a finished file
slurm-init-seconds-before-status-checks: 10

# A job that fails is submitted twice more, with twice and then three times the memory and time.
retries: 2

# Memory is in MB and runtime in minutes. Molecules set these figures; atoms need far less.
set-resources:
  ground_state:
    mem_mb: 4000 * attempt
    runtime: 60 * attempt
  wigner:
    mem_mb: 2000 * attempt
    runtime: 60 * attempt
  quadrature:
    mem_mb: 2000 * attempt
    runtime: 60 * attempt
  reference:
    mem_mb: 2000 * attempt
    runtime: 60 * attempt

# --set-resources on the command line replaces the whole block above. Then this holds.
default-resources:
  mem_mb: 4000 * attempt
  runtime: 60 * attempt
