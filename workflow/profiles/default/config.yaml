# Snakemake reads this on every run of the workflow, beside any --profile.

keep-going: true # one failing system does not stop the others
rerun-incomplete: true # after a kill, the next run carries on by itself
rerun-triggers: mtime # changed inputs and code are found by digests inside the files
nolock: true # the workflow holds its own lock on the output folder, which a kill releases
scheduler: greedy # the jobs are alike, so there is nothing for a solver to gain
