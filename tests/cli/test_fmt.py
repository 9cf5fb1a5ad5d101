"""`inigram fmt`, and the pre-commit hook that calls it."""

import sys

from support.paths import ROOT

MESSY = "[Service]\nUser = www\nGroup = www\n\n\n"
TIDY = "[Service]\nUser=www\nGroup=www\n"


def test_the_pre_commit_hook_is_a_call_that_formats_a_file(write, command):
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text()
    _, *arguments = hooks.split("entry:")[2].splitlines()[0].split()
    file = write("a.service", MESSY)
    result = command(*arguments, file)
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
    assert file.read_text() == TIDY


def test_a_formatted_file_is_not_written(write, command):
    file = write("a.service", TIDY)
    inode = file.stat().st_ino
    assert command("fmt", file).returncode == 0
    assert file.stat().st_ino == inode


def test_check_names_the_files_that_would_change(write, command):
    messy, tidy = write("a.service", MESSY), write("b.service", TIDY)
    result = command("fmt", "--check", messy, tidy)
    assert result.returncode == 1
    assert "a.service" in result.stderr
    assert "b.service" not in result.stderr
    assert messy.read_text() == MESSY
    assert command("fmt", "--check", tidy).returncode == 0


def test_diff_changes_nothing_and_can_hide_values(write, command):
    file = write("a.service", MESSY)
    assert "-User = www\n" in command("fmt", "--diff", file).stdout
    hidden = command("fmt", "--diff", "--redact", file).stdout
    assert "+User=" in hidden
    assert "www" not in hidden
    assert file.read_text() == MESSY


def test_standard_input_is_printed(command):
    result = command("fmt", "-d", "systemd", "--sort", "-", stdin=MESSY)
    assert result.stdout == "[Service]\nGroup=www\nUser=www\n"


def test_a_broken_file_is_left_alone_and_does_not_stop_the_others(write, command):
    broken, messy = write("a.service", "[Service\nUser = www\n"), write("b.service", MESSY)
    result = command("fmt", broken, broken.with_name("missing.service"), messy)
    assert result.returncode == 1
    assert "a.service:1:" in result.stderr
    assert "missing.service" in result.stderr
    assert (broken.read_text(), messy.read_text()) == ("[Service\nUser = www\n", TIDY)


def test_the_encoding_and_the_bom_stay(tmp_path, command):
    file = tmp_path / "a.ini"
    file.write_bytes("[s]\r\né=1".encode("utf-16"))
    assert command("fmt", "-d", "ini", file).returncode == 0
    assert file.read_bytes() == "[s]\r\né = 1\r\n".encode("utf-16")


def test_a_file_of_another_format_is_refused(write, command):
    file = write("a.toml", "a=1\n\n\n")
    assert command("fmt", file).returncode == 1
    assert file.read_text() == "a=1\n\n\n"


def test_a_file_that_its_program_runs_in_order_is_not_sorted(write, command):
    file = write("sysctl.conf", "net.ipv4.ip_forward = 1\nnet.ipv4.conf.all.forwarding = 0\n")
    assert command("fmt", "--sort", "--check", file).returncode == 0


def test_a_checker_can_refuse_the_new_text(write, command):
    file = write("a.service", MESSY)
    checker = f"{sys.executable} -c 'import sys; sys.exit(%r in open(sys.argv[1]).read())' {{}}"
    assert command("fmt", "--validate", checker.replace("%r", '"User="'), file).returncode == 1
    assert file.read_text() == MESSY
    assert command("fmt", "--validate", checker.replace("%r", '"User ="'), file).returncode == 0
    assert file.read_text() == TIDY


def test_a_checker_is_asked_about_text_that_is_only_printed(write, command):
    refusing = ["--validate", f"{sys.executable} -c 'raise SystemExit(1)' {{}}"]
    piped = command("fmt", "-d", "systemd", *refusing, "-", stdin=MESSY)
    assert (piped.returncode, piped.stdout) == (1, "")
    compared = command("fmt", "--diff", *refusing, write("a.service", MESSY))
    assert (compared.returncode, compared.stdout) == (1, "")
