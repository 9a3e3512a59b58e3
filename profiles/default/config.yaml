# Snakemake reads this by itself. After a crash or a kill, the same command finishes the run.
rerun-incomplete: true
# The workflow takes a lock of its own, which the system releases however the process ends.
nolock: true
scheduler: greedy
# A run on this machine gets all its cores. On a cluster they would cap every job's threads, and
# this file outranks --profile, so the setting is left out when a profile or an executor is named.
__use_yte__: true
__definitions__:
  - import os, re, sys
  - is_elsewhere = "SNAKEMAKE_PROFILE" in os.environ or bool(re.search(r" (--profile|--executor|-e)[ =](?!local|none)", " ".join(sys.argv)))
?if not is_elsewhere:
  cores: all
