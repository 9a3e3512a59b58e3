def pass_on_overrides(name, template):
    """Let --set-resources and --set-threads for `name` reach the rules that inherit `template`.

    What the command line asks for one of those rules itself still comes first.
    """
    name = workflow.modifier.modify_rulename(name)
    resources = workflow.resource_settings.overwrite_resources
    threads = workflow.resource_settings.overwrite_threads
    for heir in workflow.rules:
        if heir.run_func is template.rule.run_func:
            for asked in (name, heir.name):
                heir.resources.update(resources.get(asked, {}))
                if asked in threads:
                    heir.resources["_cores"] = threads[asked]


pass_on_overrides("train", rules.train)
pass_on_overrides("score", rules.score)
pass_on_overrides("plot", rules.plot)
pass_on_overrides("check", rules.parse_corpus)
