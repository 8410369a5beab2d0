def _envloom_put(raw_name, raw_value):
    import os
    import sys

    env = __xonsh__.env
    name = os.fsdecode(raw_name)
    made_text = vars(__xonsh__).setdefault("envloom_made_text", set())
    if name in made_text:
        made_text.remove(name)
        env.pop(name, None)
        env.deregister(name)
    if raw_value is None:
        env.pop(name, None)
        return
    value = os.fsdecode(raw_value)
    try:
        env[name] = value
        # xonsh makes lists of these names, and expands ~ and $NAME in them. Where that changes a value, it stays text.
        if name != "PATH" and name.endswith(("PATH", "DIRS")) and env.get_detyper(name)(env[name]) != value:
            env.register(name, type="str")
            made_text.add(name)
            env[name] = value
    except Exception:
        print("envloom: " + name + " is not set: xonsh does not take that value", file=sys.stderr)
