"""The tools of a Python project, and clients that are written in Python."""

from ..._base.program import Program
from .options import CASE_SENSITIVE, CONFIGPARSER, HASH_LINES, INLINE_COMMENTS, INLINE_SEMICOLON

# The logging module reads its formatters from the same file, without interpolation.
_WITH_LOGGING = CONFIGPARSER._replace(raw_keys=("format", "datefmt", "style"))

ROWS = (
    Program("setuptools", "setup.cfg", "classic", "setuptools/dist.py", interpolation=CONFIGPARSER),
    Program("tox", "tox.ini", "classic", "tox/config/source/ini.py"),
    Program("Flake8", ".flake8", "classic", "flake8/options/config.py"),
    Program("mypy", "mypy.ini .mypy.ini .config/mypy/config", "classic", "mypy/config_parser.py"),
    Program("pytest", "pytest.ini .pytest.ini", "classic", "_pytest/config/findpaths.py"),
    Program(
        "Pylint",
        ".pylintrc pylintrc",
        "classic",
        "pylint/config/config_file_parser.py",
        INLINE_COMMENTS,
        interpolation=CONFIGPARSER,
    ),
    Program("pip", "pip.conf pip.ini", "classic", "pip/_internal/configuration.py"),
    Program("Coverage.py", ".coveragerc", "classic", "coverage/config.py"),
    Program("isort", ".isort.cfg", "classic", "isort/settings.py", {"strict": False}),
    Program("pycodestyle", ".pycodestyle .config/pycodestyle", "classic", "pycodestyle.py"),
    Program(
        "pydocstyle",
        ".pydocstyle .pydocstyle.ini .pydocstylerc .pydocstylerc.ini",
        "classic",
        "pydocstyle/config.py",
        INLINE_COMMENTS,
    ),
    Program("Import Linter", ".importlinter", "classic", "importlinter/adapters/user_options.py"),
    Program("Bandit", ".bandit", "classic", "bandit/core/utils.py"),
    Program("codespell", ".codespellrc", "classic", "codespell_lib/_codespell.py"),
    Program("YAPF", ".style.yapf", "classic", "yapf/yapflib/style.py"),
    Program("bump2version", ".bumpversion.cfg", "classic", "bumpversion/cli.py"),
    Program("Twine", ".pypirc", "classic", "twine/utils.py"),
    Program("virtualenv", "virtualenv.ini", "classic", "virtualenv/config/ini.py"),
    Program(
        "Virtual environments",
        "pyvenv.cfg",
        "ini",
        "virtualenv/create/pyenv_cfg.py",
        HASH_LINES | CASE_SENSITIVE,
    ),
    Program("Alembic", "alembic.ini", "classic", "alembic/config.py", interpolation=_WITH_LOGGING),
    Program(
        "Buildozer",
        "buildozer.spec",
        "classic",
        "buildozer/specparser.py",
        {"allow_no_value": True},
    ),
    Program(
        "PlatformIO", "platformio.ini", "classic", "platformio/project/config.py", INLINE_COMMENTS
    ),
    Program(
        "Ansible",
        "ansible.cfg .ansible.cfg",
        "classic",
        "ansible/config/manager.py",
        INLINE_SEMICOLON,
    ),
    Program(
        "AWS CLI and Boto3", ".aws/config .aws/credentials", "classic", "botocore/configloader.py"
    ),
    Program("Databricks", ".databrickscfg", "classic", "databricks/sdk/config.py"),
    Program("Oracle Cloud", ".oci/config", "classic", "oci/config.py"),
)
