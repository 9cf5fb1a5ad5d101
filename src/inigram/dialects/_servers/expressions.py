"""Changing one of dhcpd's expressions, whose value lacks the comments that its text may have."""

import re

_QUOTED_OR_COMMENTS = re.compile(r'"(?:\\.|[^"\\])*"|(?P<comments>(?:\s?#[^\r\n]*\s*)+)', re.S)


def among_comments(text: str, like: str) -> str:
    """The new text, with each comment of the old one as near to its place as can be."""
    pieces, gaps, start = [], [], 0
    for found in _QUOTED_OR_COMMENTS.finditer(like):
        if found["comments"]:
            pieces.append(like[start : found.start()].rstrip())
            gaps.append(like[start + len(pieces[-1]) : found.end()])
            start = found.end()
    pieces.append(like[start:])
    before = after = ""
    while gaps and text.startswith(pieces[0] + " "):
        text = text.removeprefix(pieces[0] + " ")
        before += pieces.pop(0) + gaps.pop(0)
    while gaps and text.endswith(" " + pieces[-1]):
        text = text.removesuffix(" " + pieces[-1])
        after = gaps.pop() + pieces.pop() + after
    return before + text + "".join(gaps) + after
