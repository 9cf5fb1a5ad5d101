"""The kinds of edit. To add one, write a function with `@step`.

A step chooses its target from the model, and makes the edit. Only then does it change the model,
so a refusal leaves that as it was. It returns its `Aim`: what the edit may have done to the text.
"""

import copy
from contextlib import suppress
from dataclasses import make_dataclass
from functools import reduce
from operator import getitem
from typing import Annotated

import inigram

from .editor import Refused
from .model import PROSE, Aim, NotApplicable, Section, Setting, Wrong
from .stock_files import small_file

STEPS = []
COMMENTS = ["Changed for ticket {}.", "Two lines, since\nthere is more to say about {}."]


def step(function):
    STEPS.append(function)
    return function


def assign(model, section, values):
    """Note that these keys now have these values, and return the aim of that."""
    aim = Aim()
    for key, value in values.items():
        setting = Setting(section, key, value)
        old = model.namesakes(setting)
        if model.format.repeats == "last":
            old = old[-1:]
        aim.lines += model.lines_of(*old)
        aim.drops_notes |= len(old) > 1
        aim.writes.append(setting)
        model.settings = [each for each in model.settings if each not in old] + [setting]
    return aim


def remove(model, settings):
    model.settings = [each for each in model.settings if each not in settings]
    lines = model.lines_of(*settings)
    if model.format.has_lists and any(isinstance(each.value, list) for each in settings):
        lines += model.blanks_beside(lines)  # Like a section, brackets may take a blank line along.
    return Aim(lines, drops_notes=True)


def names(model, setting):
    """Return a setting's path, as the command takes it."""
    return [name for name in (*model.path(setting.section), setting.key) if name != ""]


def single_text(model):
    """Choose a text that is its key's only value, in a section that does not repeat."""
    texts = [each for each in model.live() if isinstance(each.value, str)]
    texts = [each for each in texts if model.is_alone(each.section)]
    return model.choose(each for each in texts if len(model.namesakes(each)) == 1)


def keeps_a_key(model, settings):
    """Do not empty a file without sections, which then has no table to edit."""
    if not model.format.header and len(settings) == len(model.live()):
        raise NotApplicable
    return settings


# Keys


def _set(model, editor, section, key):
    value = model.new_value(key)
    editor.call(model.path(section), "__setitem__", key, value)
    return assign(model, section, {key: value})


@step
def set_value(model, editor):
    setting = model.any_setting(str)
    return _set(model, editor, setting.section, setting.key)


@step
def set_new_key(model, editor):
    section = model.any_section()
    return _set(model, editor, section, model.new_key(section))


@step
def set_beside_default(model, editor):
    defaults = [each for each in disabled(model) if isinstance(each.value, str)]
    default = model.choose(defaults)
    return _set(model, editor, default.section, default.key)


@step
def add_repeat(model, editor):
    first = model.choose(each for each in model.live() if is_repeatable(model, each))
    setting = Setting(first.section, first.key, model.new_value(first.key))
    editor.call(model.path(first.section), "add", setting.key, setting.value)
    model.settings.append(setting)
    return Aim(writes=[setting])


def is_repeatable(model, setting):
    is_text = isinstance(setting.value, str)
    return is_text and model.format.repeats == "list" and model.may_repeat(setting.key)


@step
def delete_key(model, editor):
    setting = model.any_setting()
    settings = keeps_a_key(model, model.namesakes(setting))
    editor.call(model.path(setting.section), "__delitem__", setting.key)
    return remove(model, settings)


@step
def delete_repeat(model, editor):
    repeats = [each for each in model.live() if len(model.namesakes(each)) > 1]
    setting = model.choose(each for each in repeats if is_repeatable(model, each))
    position = model.namesakes(setting).index(setting)
    editor.call((*model.path(setting.section), setting.key), "__delitem__", position)
    return remove(model, [setting])


@step
def rename_key(model, editor):
    setting, format = model.any_setting(), model.format
    settings = model.namesakes(setting)
    keys = format.list_keys if setting.key in format.list_keys else format.keys
    alike = [key for key in keys if format.kinds.get(key) == format.kinds.get(setting.key)]
    alike = [key for key in alike if len(settings) == 1 or model.may_repeat(key)]
    key = model.new_key(setting.section, alike)
    editor.call(model.path(setting.section), "rename", setting.key, key)
    for each in settings:
        each.key = key
    return Aim(model.lines_of(*settings), in_place=True)


@step
def insert_key(model, editor):
    neighbour = model.any_setting()
    setting = model.new_setting(neighbour.section)
    side = {model.choose(["before", "after"]): neighbour.key}
    editor.call(model.path(setting.section), "insert", setting.key, setting.value, **side)
    return assign(model, setting.section, {setting.key: setting.value})


@step
def move_key(model, editor):
    setting = model.any_setting()
    siblings = [each for each in model.live() if each.section is setting.section]
    neighbour = model.choose(each for each in siblings if each.key != setting.key)
    order = _move(model, editor, model.path(setting.section), setting.key, neighbour.key)
    settings = model.namesakes(setting)
    lines = model.lines_of(*settings) + model.comment_above(*settings)
    return Aim(moves=lines, order=(setting, neighbour)[::order])


def _move(model, editor, path, name, neighbour):
    """Return 1 if the entry was moved above its neighbour, and -1 if below."""
    side = model.choose(["before", "after"])
    editor.call(path, "move", name, **{side: neighbour})
    return 1 if side == "before" else -1


# Several keys at once


@step
def merge_mapping(model, editor):
    old = single_text(model)
    keys = [old.key, model.new_key(old.section)]
    values = {key: model.new_value(key) for key in keys}
    patch = values
    for name in reversed(model.path(old.section)):
        patch = {name: patch}
    editor.call((), "merge", patch)
    return assign(model, old.section, values)


@step
def merge_file(model, editor):
    old = single_text(model)
    values = {key: model.plain_value(key) for key in (old.key, model.new_key(old.section))}
    editor.run("merge", _version(model, editor, "other", old.section, values))
    return assign(model, old.section, values)


def _version(model, editor, stem, section, values):
    file = editor.file.with_stem(stem)
    file.write_text(small_file(model.format, section.name, values))
    return file


@step
def merge_missing(model, editor):
    old = single_text(model)
    values = {key: model.plain_value(key) for key in (old.key, model.new_key(old.section))}
    editor.run("merge", _version(model, editor, "other", old.section, values), "--missing")
    del values[old.key]
    return assign(model, old.section, values)


@step
def merge_from_base(model, editor):
    """The other version adds one key, and leaves one that the file has changed."""
    old = single_text(model)
    kept, key = {old.key: model.plain_value(old.key)}, model.new_key(old.section)
    added = {key: model.plain_value(key)}
    base = _version(model, editor, "base", old.section, kept)
    editor.run("merge", _version(model, editor, "other", old.section, kept | added), "--base", base)
    return assign(model, old.section, added)


@step
def merge_and_prune(model, editor):
    """The other version is the file without one key."""
    setting = single_text(model)
    keeps_a_key(model, [setting])
    other = copy.deepcopy(editor.document)
    try:
        del reduce(getitem, model.path(setting.section), other)[setting.key]
    except inigram.WriteError:
        raise NotApplicable from None
    editor.call((), "merge", other, prune=True)
    return remove(model, [setting])


@step
def undo_transaction(model, editor):
    """Make some edits and fail, which must leave no trace in the text or in later edits."""
    setting = model.any_setting()
    path, new = model.path(setting.section), model.new_setting(setting.section)
    with suppress(InterruptedError), editor.document.transaction():
        editor.call(path, "__setitem__", new.key, model.plain_value(new.key))
        editor.call(path, "set_comment", new.key, "For now.")
        editor.call(path, model.choose(["disable", "__delitem__"]), setting.key)
        raise InterruptedError
    return Aim(in_place=True)


@step
def assign_instance(model, editor):
    """Read some of a section's keys into a schema, change one, and assign the instance."""
    changed = single_text(model)
    path, value = model.path(changed.section), model.new_value(changed.key)
    others = [each for each in model.live() if each.section is changed.section]
    others = [each for each in others if isinstance(each.value, str) and each is not changed]
    keys = [changed.key, *(each.key for each in others[:2] if len(model.namesakes(each)) == 1)]
    schema = relaxed(dict.fromkeys(keys, str))
    levels = [name for name in path if name]
    for name in reversed(levels):
        schema = relaxed({name: schema})
    instance = editor.document.validate(schema)
    for _ in levels:
        instance = instance.field0
    instance.field0 = value
    editor.call(path[:-1], "__setitem__", path[-1], instance)
    return assign(model, changed.section, {changed.key: value})


def relaxed(types):
    fields = [
        (f"field{number}", Annotated[kind, inigram.Name(name)])
        for number, (name, kind) in enumerate(types.items())
    ]
    return inigram.relaxed(make_dataclass("Schema", fields))


# Lists


def lines_near(model, setting, items):
    """Return the lines of these items. A neighbour's line may gain or lose a separator."""
    lines = model.lines_of(setting)
    return [line for line in lines if any(has_word(line.text, item) for item in items)]


def has_word(text, word):
    return any(not rest[:1].isdigit() for rest in text.split(word)[1:])


@step
def add_item(model, editor):
    setting, item = model.any_setting(list), model.new_item()
    editor.run("set", *names(model, setting), item, "--list", model.format.separator)
    lines = lines_near(model, setting, setting.value[-1:])
    setting.value.append(item)
    return Aim(lines, [setting])


@step
def delete_item(model, editor):
    lists = [each for each in model.live() if isinstance(each.value, list)]
    setting = model.choose(each for each in lists if len(each.value) > 2)
    at = model.random.randrange(len(setting.value))
    item = setting.value[at]
    editor.run("del", *names(model, setting), "--value", item, "--list", model.format.separator)
    is_last = at == len(setting.value) - 1
    near = setting.value[-2:] if is_last else setting.value[:2] if at == 0 else [item]
    lines = lines_near(model, setting, near)
    setting.value.remove(item)
    return Aim(lines, [setting], drops_notes=True)


def edit_items(model, editor, setting, method, *arguments):
    """Call a list's method on the setting's items, in the document and then in the model."""
    items = editor.call(model.path(setting.section), "split", setting.key, model.format.separator)
    editor.calls.append(f"  .{method}{arguments}")
    try:
        getattr(items, method)(*arguments)
    except inigram.WriteError as error:
        raise Refused(error) from None
    lines = model.lines_of(setting)
    getattr(setting.value, method)(*arguments)
    return Aim(lines, [setting])


@step
def insert_item(model, editor):
    setting = model.any_setting(list)
    at = model.random.randrange(len(setting.value) + 1)
    return edit_items(model, editor, setting, "insert", at, model.new_item())


@step
def reverse_items(model, editor):
    return edit_items(model, editor, model.any_setting(list), "reverse")


# Comments


def _comment(model, editor, path, owners):
    text = model.choose([None, *(each.format(model.number()) for each in COMMENTS)])
    editor.call(path[:-1], "set_comment", path[-1], text)
    if (found := editor.table(path[:-1]).comment(path[-1])) != text:
        raise Wrong(f"the comment reads as {found!r}")
    return Aim(model.comment_above(*owners), [PROSE], drops_notes=True)


@step
def comment_key(model, editor):
    setting = model.any_setting()
    path = (*model.path(setting.section), setting.key)
    return _comment(model, editor, path, model.namesakes(setting))


@step
def comment_section(model, editor):
    section = headed_section(model)
    return _comment(model, editor, model.path(section), [section])


# Disabling and enabling


def disabled(model):
    return [each for each in model.settings if not each.enabled and each.section.enabled]


def switch_off(model, owner, lines):
    owner.enabled = False
    model.when_enabled[owner] = {line: line.text for line in lines}


def switch_on(model, editor, owners, path, *arguments, **options):
    """Enable what is disabled. That must succeed, and give each line the bytes that it had."""
    try:
        editor.call(path[:-1], "enable", path[-1], *arguments, **options)
    except Refused as refusal:
        raise Wrong(f"it cannot be enabled: {refusal}") from None
    aim = Aim(in_place=True)
    texts = str(editor.document).split(model.newline)
    now = dict(zip(model.lines, texts, strict=False))
    for owner in owners:
        owner.enabled = True
        for line, text in model.when_enabled.pop(owner).items():
            if now.get(line, text) != text:
                raise Wrong(f"{text!r} has come back as {now[line]!r}")
            aim.lines.append(line)
    return aim


@step
def disable_key(model, editor):
    setting = model.any_setting()
    settings, value = model.namesakes(setting), None
    if is_repeatable(model, setting) and model.random.random() < 0.5:
        settings, value = [setting], setting.value
    keeps_a_key(model, settings)
    editor.call(model.path(setting.section), "disable", setting.key, value)
    for each in settings:
        switch_off(model, each, model.lines_of(each))
    return Aim(model.lines_of(*settings), in_place=True)


@step
def enable_key(model, editor):
    free = [each for each in disabled(model) if not model.namesakes(each)]
    setting = model.choose(free or [e for e in disabled(model) if is_repeatable(model, e)])
    path = (*model.path(setting.section), setting.key)
    settings = model.namesakes(setting, enabled=False)
    if len(settings) == 1 and free:
        return switch_on(model, editor, settings, path)
    if free and model.format.repeats and model.may_repeat(setting.key):
        return switch_on(model, editor, settings, path, all=True)
    if not isinstance(setting.value, str):
        raise NotApplicable
    return switch_on(model, editor, [setting], path, setting.value)


@step
def disable_section(model, editor):
    section = spare_section(model)
    if any(each.name == section.name and not each.enabled for each in model.sections):
        raise NotApplicable  # Its name would no longer tell which one to enable.
    editor.run("disable", *model.path(section))
    switch_off(model, section, model.body(section))
    return Aim(model.body(section), in_place=True)


@step
def enable_section(model, editor):
    section = model.choose(each for each in model.sections if not each.enabled)
    is_reopened = len(model.lines_of(section)) > (2 if model.format.footer else 1)
    return switch_on(model, editor, [section], model.path(section), all=is_reopened)


# Sections


def headed_section(model):
    return model.choose(
        each for each in model.sections if each.enabled and each.name and model.is_alone(each)
    )


def spare_section(model):
    """Choose a section that is not the only one."""
    if sum(section.enabled for section in model.sections) < 2:
        raise NotApplicable
    return model.choose(section for section in model.sections if section.enabled)


def _new_section(model, editor, section, method, **options):
    setting = model.new_setting(section)
    editor.call(model.format.parent, method, section.name, {setting.key: setting.value}, **options)
    model.sections.append(section)
    model.settings.append(setting)
    return Aim(writes=[section, setting])


@step
def add_section(model, editor):
    return _new_section(model, editor, model.new_section(), "__setitem__")


@step
def repeat_section(model, editor):
    if not model.format.lists_sections:
        raise NotApplicable
    return _new_section(model, editor, Section(model.any_section().name), "add")


@step
def insert_section(model, editor):
    side = {model.choose(["before", "after"]): headed_section(model).name}
    return _new_section(model, editor, model.new_section(), "insert", **side)


@step
def move_section(model, editor):
    section, neighbour = headed_section(model), headed_section(model)
    # A disabled section, or the disabled keys that a deleted one has left, would move with the
    # section above. The model does not follow that.
    if section is neighbour or model.retired or not all(each.enabled for each in model.sections):
        raise NotApplicable
    order = _move(model, editor, model.format.parent, section.name, neighbour.name)
    lines = model.body(section) + model.comment_above(section)
    return Aim(moves=lines, order=(section, neighbour)[::order])


@step
def rename_section(model, editor):
    section, name = headed_section(model), model.new_section().name
    editor.call(model.format.parent, "rename", section.name, name)
    section.name = name
    return Aim(model.lines_of(section), in_place=True)


@step
def delete_section(model, editor):
    section = spare_section(model)
    settings = [each for each in model.settings if each.section is section]
    # A disabled key below the section's last entry stays, and is then in the section above.
    leftovers = {each.key for each in settings if not each.enabled}
    if any(each.key in leftovers for each in model.settings if each not in settings):
        raise NotApplicable
    *path, last = model.path(section)
    editor.call(path, "__delitem__", last)
    lines = model.body(section)
    model.retired |= leftovers
    model.sections.remove(section)
    remove(model, settings)
    return Aim(lines + model.blanks_beside(lines), drops_notes=True)


# Sections that are picked by what they hold, and keys by their program's names


def telling_setting(model):
    """Choose a plain setting that tells its section from all others, and return it with --where."""
    if not model.format.lists_sections:
        raise NotApplicable
    pairs = [(each.key, each.value) for each in model.settings]
    setting = model.choose(
        each
        for each in model.settings
        if each.enabled and each.section.name and each.section.enabled
        if isinstance(each.value, str) and each.value.isalnum()
        if pairs.count((each.key, each.value)) == 1
    )
    return setting, f"--where={setting.key}={setting.value}"


@step
def set_where(model, editor):
    setting, where = telling_setting(model)
    new = model.new_setting(setting.section)
    editor.run("set", where, setting.section.name, new.key, new.value)
    return assign(model, new.section, {new.key: new.value})


@step
def add_section_where(model, editor):
    if not model.format.lists_sections:
        raise NotApplicable
    section = Section(model.choose(each.name for each in model.sections if each.name))
    key, other = model.format.keys[:2]
    settings = [Setting(section, each, model.plain_value(each)) for each in (key, other)]
    for _ in range(2):
        where = f"--where={key}={settings[0].value}"
        editor.run("set", where, section.name, other, settings[1].value)
    model.sections.append(section)
    model.settings += settings
    return Aim(writes=[section, *settings])


@step
def disable_and_enable_where(model, editor):
    setting, where = telling_setting(model)
    before = str(editor.document)
    editor.run("disable", where, setting.section.name)
    if str(editor.document) == before:
        raise Wrong("nothing was disabled")
    editor.run("enable", where, setting.section.name)
    return Aim(in_place=True)


@step
def set_dotted_name(model, editor):
    if model.format.dialect != "git":
        raise NotApplicable
    setting = single_text(model)
    section = setting.section.name.replace(' "', ".").removesuffix('"')
    if not section:
        raise NotApplicable
    value = model.new_value(setting.key)
    editor.run("set", f"{section}.{setting.key}", value)
    return assign(model, setting.section, {setting.key: value})


# Includes


def any_include(model, enabled=True):
    includes = model.includes if model.format.include_keyword else []
    return model.choose(each for each in includes if each.enabled == enabled)


@step
def disable_include(model, editor):
    include = any_include(model)
    editor.call((), "disable", model.format.include_keyword)
    switch_off(model, include, model.lines_of(include))
    return Aim(model.lines_of(include), in_place=True)


@step
def enable_include(model, editor):
    include = any_include(model, enabled=False)
    return switch_on(model, editor, [include], (model.format.include_keyword,))


@step
def delete_include(model, editor):
    include = any_include(model)
    editor.call((), "__delitem__", model.format.include_keyword)
    model.includes.remove(include)
    lines = model.lines_of(include)
    return Aim(lines + model.blanks_beside(lines))
