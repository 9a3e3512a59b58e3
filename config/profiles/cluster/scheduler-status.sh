#!/bin/sh
# scheduler-status.sh JOB prints "running", "success" or "failed". JOB is what the submit command
# printed, and its first number is the job's id.
#
# A job that its scheduler no longer lists is said to have succeeded. Snakemake then looks for its
# outputs, and fails it if they are missing. While no scheduler answers, the job is still running.
id=$(printf '%s\n' "$1" | grep -oE '[0-9]+' | head -n 1)
status=running

# ask COMMAND...: it lists a job a line, with the id first. Ends the script if the job is listed.
ask() {
    jobs=$("$@" 2>/dev/null) || return 0
    status=success
    line=$(printf '%s\n' "$jobs" | grep -E "^ *$id([. ]|\$)") || return 0
    if printf '%s\n' "$line" | grep -qE " ($failed)( |\$)"; then
        echo failed
    elif printf '%s\n' "$line" | grep -qE " ($finished)( |\$)"; then
        echo success
    else
        echo running
    fi
    exit
}

finished=C failed=Eqw
ask qstat
finished=DONE failed=EXIT
ask bjobs -a -noheader -o 'jobid stat'
finished=COMPLETED failed='BOOT_FAIL|CANCELLED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT'
ask squeue --me --noheader --states all --format '%i %T'
echo "$status"
