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
    convert, detype = env.get_converter(name), env.get_detyper(name)
    try:
        survives = detype(convert(value) if convert else value) == value
    except Exception:
        survives = False
    if survives or name == "PATH":
        env[name] = value
    elif name.endswith(("PATH", "DIRS")):
        # xonsh would make a list of it, and expand ~ and $NAME there.
        env.register(name, type="str")
        made_text.add(name)
        env[name] = value
    else:
        print("envloom: " + name + " is not set: xonsh would change its value", file=sys.stderr)
