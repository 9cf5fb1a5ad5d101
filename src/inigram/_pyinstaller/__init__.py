"""The hook that PyInstaller finds through an entry point. Nothing in inigram imports it."""

import os


def hook_folders() -> list[str]:
    return [os.path.dirname(__file__)]
