from syntagma.experiments.guard import (
    drop_default_rate_limit,
    drop_status_command_if_foreign,
    guard_of,
)
from syntagma.experiments.plan import load_plan

IS_MODULE = not workflow.modifier.is_main_snakefile()
if IS_MODULE:
    PLAN = load_plan(config)
else:
    PLAN = load_plan(config, workflow.overwrite_configfiles, workflow.config_settings.config)
config.update(limits=PLAN.limits, results=PLAN.layout.results)  # As the scripts should see them.
PLAN.checkpoints = checkpoints
RESULTS = PLAN.layout.results
WORK = PLAN.layout.work
LOGS = PLAN.layout.logs
VARIANT = f"{WORK}/{{experiment}}/{{variant}}"
GUARD = guard_of(Path(RESULTS).absolute())


wildcard_constraints:
    experiment="[^/_][^/]*",
    variant="[^/]+",
    job="[^/]+",
    key="[^/]+-[0-9a-f]{8}",
    dataset=r"\w+",
    module=r"[\w.]+",


onstart:
    GUARD.start()
    drop_status_command_if_foreign(workflow.executor_settings)
    drop_default_rate_limit(workflow)


onsuccess:
    GUARD.end()


onerror:
    GUARD.end()


def run_both(first, second):
    return lambda log: (first(log), second(log))


# Snakemake runs no module's handlers, so ours join those that the parent has declared so far.
if IS_MODULE:
    workflow._onstart = run_both(lambda log: GUARD.start(), workflow._onstart)
    workflow._onsuccess = run_both(workflow._onsuccess, lambda log: GUARD.end())
    workflow._onerror = run_both(workflow._onerror, lambda log: GUARD.end())
