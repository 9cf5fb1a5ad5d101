"""The command `lsp`, which runs the language server."""

from argparse import Namespace

from ..extras import needing_extra


def run(arguments: Namespace) -> int:
    with needing_extra("lsp"):
        from ..._server import serve
    return serve()
