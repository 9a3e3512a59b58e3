#!/bin/sh
# scheduler-cancel.sh JOB... cancels jobs with the first scheduler that will. Each JOB is what the
# submit command printed, and its first number is the job's id.
ids=$(for job; do printf '%s\n' "$job" | grep -oE '[0-9]+' | head -n 1; done)
for cancel in qdel bkill scancel; do
    $cancel $ids 2>/dev/null && exit
done
exit 1
