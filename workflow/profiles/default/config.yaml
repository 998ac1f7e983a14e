# Snakemake reads this profile unasked.
rerun-incomplete: true
# The default scheduler starts a solver each time a job ends.
scheduler: greedy
