from syntagma.experiments.plan import load_plan

PLAN = load_plan(config, workflow.overwrite_configfiles)
RESULTS = PLAN.layout.results
WORK = PLAN.layout.work
LOGS = PLAN.layout.logs


wildcard_constraints:
    experiment="[^/_][^/]*",
    variant="[^/]+",
    job="[^/]+",
    dataset=r"\w+",
    method=r"[\w-]+",
    key="[0-9a-f]+",


onstart:
    PLAN.start()


onerror:
    PLAN.repeat_errors()
