"""Files like those that programs ship, each with its model."""

from .model import BLANK, FIXED, PROSE, Include, Line, Model, NotApplicable, Section, Setting

SENTENCES = [
    "The default suits most sites ({}).",
    "See section {} of the manual before you change this",
    'If it is set to {}, there\'s no limit; use "auto" otherwise.',
    "----- {} -----",
    "https://example.org/manual#part-{}",
    "Note: it takes effect after {} restarts",
]


def stock_file(format, random, folder):
    """Return a model and its text. A file that the text includes is written to the folder."""
    model = Model(format, random)
    _write(model, f"{format.marks[0]} Settings for the shop.", FIXED)
    _write(model, "", BLANK)
    if format.opening:
        _write(model, format.opening, FIXED)
    if format.header:
        for _ in range(random.randint(2, 3)):
            model.sections.append(model.new_section())
    else:
        model.sections.append(Section(""))
    if format.lists_sections and random.random() < 0.6:
        model.sections.append(Section(random.choice(model.sections).name))
    parts = list(model.sections) * (1 if format.header else 2)
    if format.reopens and random.random() < 0.3:
        parts.append(parts[0])
    includer = random.randrange(len(parts) * 2)
    for number, section in enumerate(parts):
        _section(model, section)
        if format.include and number == includer:
            _include(model, folder / "included.cnf")
        if number < len(parts) - 1 and random.random() < 0.8:
            _write(model, "", BLANK)

    has_breaks = any("\n" in (setting.value or "") for setting in model.settings)
    if format.dialect != "shell" and not has_breaks and random.random() < 0.2:
        model.newline = "\r\n"
    text = model.newline.join(line.text for line in model.lines)
    # MariaDB misreads an include that has no line end, as the dialect's page says.
    is_ended = random.random() < 0.9 or model.lines[-1].text.startswith("!include")
    return model, text + (model.newline if is_ended else "")


def small_file(format, section, values):
    """Return the text of a file with one section, whose values need no escapes."""
    entries = [_entry(format, format.entries[0], key, value) for key, value in values.items()]
    lines = [format.opening, format.header.format(name=section), *entries, format.footer]
    return "".join(f"{line}\n" for line in lines if line)


def _write(model, text, owner):
    model.lines += [Line(each, owner) for each in text.split("\n")]


def _prose(model, indent):
    mark = model.random.choice(model.format.marks)
    for _ in range(model.random.choice([0, 0, 1, 2, 4])):
        sentence = model.random.choice(SENTENCES).format(model.number())
        _write(model, f"{indent}{mark} {sentence}", PROSE)


def _section(model, section):
    format, random = model.format, model.random
    indent = random.choice(format.indents)
    if format.header:
        _prose(model, "")
        _write(model, format.header.format(name=section.name), section)
    for number in range(random.randint(2, 4)):
        if number and random.random() < 0.3:
            _write(model, "", BLANK)
        _prose(model, indent)
        _setting(model, section, indent, may_be_default=number > 0)
    if format.footer:
        _write(model, format.footer, section)


def _setting(model, section, indent, may_be_default):
    format, random = model.format, model.random
    lacks_list = len(model.settings) == 2 and not any(
        isinstance(s.value, list) for s in model.settings
    )
    kinds = [_list] if lacks_list else [_plain, _plain, _repeat, _continued, _list, _bare]
    setting, text = random.choice(kinds)(model, section)
    if format.inline and setting.value and random.random() < 0.3:
        text += f"  {format.inline} note {model.number()}"
    model.settings.append(setting)
    _write(model, indent + text, setting)
    if may_be_default and "\n" not in text and random.random() < 0.4:
        line = model.lines[-1]
        setting.enabled = False
        model.when_enabled[setting] = {line: line.text}
        pad = " " if setting.value and " " not in text.replace(" = ", "") else ""
        line.text = indent + format.marks[0] + random.choice(["", pad]) + text


def _entry(format, template, key, value):
    is_quoted = format.kinds.get(key) == "word"
    return template.format(key=key, value=f'"{value}"' if is_quoted else value)


def _plain(model, section, key=None):
    key = key or model.new_key(section)
    value = model.plain_value(key)
    template = model.random.choice(model.format.entries)
    return Setting(section, key, value), _entry(model.format, template, key, value)


def _bare(model, section):
    if not model.format.has_bare_keys:
        return _plain(model, section)
    key = model.new_key(section)
    return Setting(section, key, None), key


def _repeat(model, section):
    keys = [
        each.key
        for each in model.settings
        if each.section is section and isinstance(each.value, str) and model.may_repeat(each.key)
    ]
    return _plain(model, section, model.choose(keys) if keys and model.format.repeats else None)


def _continued(model, section):
    format = model.format
    if not format.continued:
        return _plain(model, section)
    key = model.new_key(section)
    template, value = model.random.choice(format.continued)
    words = [model.plain_value(key) for _ in range(2)]
    spelled = [_entry(format, "{value}", key, word) for word in words]
    text = template.format(*spelled, key=key, note=model.number())
    return Setting(section, key, value.format(*words)), text


def _list(model, section):
    try:
        key = model.new_key(section, model.format.list_keys)
    except NotApplicable:
        return _plain(model, section)
    items = [model.new_item() for _ in range(3)]
    text = model.random.choice(model.format.lists).format(*items, key=key, note=model.number())
    return Setting(section, key, items), text


def _include(model, path):
    format = model.format
    section, key = ("included", format.keys[0]) if format.header else ("", "x.included")
    value = model.plain_value(key)
    path.write_text(small_file(format, section, {key: value}))
    include = Include({(*format.parent, section, key): [value]})
    if "[include]" in format.include:  # To git, that is a setting too.
        include.values["include", "path"] = [str(path)]
    model.includes.append(include)
    _write(model, format.include.format(path=path), include)
