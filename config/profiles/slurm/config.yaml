# Slurm. Add your account and partition under default-resources if the cluster needs them:
#   default-resources: { slurm_account: mylab, slurm_partition: short }
executor: slurm
jobs: 100
local-cores: 2
retries: 2 # Each retry asks for twice the memory and time.
keep-going: true
latency-wait: 60
