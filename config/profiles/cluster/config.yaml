# Any scheduler that takes a job script. The command below is Grid Engine's, and prints the job's id.
#   PBS:  qsub -V -l select=1:ncpus={threads}:mem={resources.mem_mb}mb -l walltime={resources.runtime}:00
#   LSF:  bsub -n {threads} -M {resources.mem_mb}MB -W {resources.runtime}
executor: cluster-generic
# Grid Engine's h_vmem is for each slot, so the job's memory is shared out among its threads.
cluster-generic-submit-cmd: >-
  qsub -terse -cwd -V -pe smp {threads}
  -l h_vmem=$(( ({resources.mem_mb} + {threads} - 1) / {threads} ))M -l h_rt=0:{resources.runtime}:0
# These scripts, beside this file, know Grid Engine, PBS, LSF and Slurm.
cluster-generic-status-cmd: scheduler-status.sh
cluster-generic-cancel-cmd: scheduler-cancel.sh
max-status-checks-per-second: 5
jobs: 100
local-cores: 2
retries: 2 # Each retry asks for twice the memory and time.
keep-going: true
latency-wait: 60
