# Snakemake reads this profile unasked.

# After a killed run, the same command finishes the job. Snakemake's own lock would outlive the
# run, so the workflow takes one that the operating system releases.
rerun-incomplete: true
nolock: true
# The default scheduler starts a solver each time a job ends.
scheduler: greedy
