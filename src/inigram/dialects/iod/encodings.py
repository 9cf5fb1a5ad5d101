"""The encodings that need nothing but their text."""

from ..._base.errors import Error


def as_number(text: str) -> str | int | float:
    """The number, if it prints back as the same text."""
    if text[-1:].isdigit():
        for convert in (int, float):
            try:
                if str(number := convert(text)) == text:
                    return number
            except ValueError:
                pass
    return str(text)


def decode_bytes(encoding: str, text: str) -> bytes:
    import binascii

    try:
        if encoding == "hex":
            return binascii.a2b_hex(text)
        return binascii.a2b_base64(text, strict_mode=True)
    except ValueError:
        wanted = "pairs of hexadecimal digits" if encoding == "hex" else "valid, padded Base64"
        raise Error(f"the value after !{encoding} must be {wanted}", code=encoding) from None
