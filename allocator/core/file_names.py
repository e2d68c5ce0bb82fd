"""A file's name as someone else gave it, made safe to save under on any system."""

import re

_LONGEST = 120
# Windows takes these for devices, whatever their suffix.
_DEVICE = re.compile(r"(?i)(?:con|prn|aux|nul|com\d|lpt\d) *(?:\.|$)")


def harmless_name(given: str, otherwise: str) -> str:
    """Its end is kept, since that can give a version or a year."""
    last = re.split(r"[/\\]", given)[-1]
    name = re.sub(r"[^\w ()&+,.-]", "_", last, flags=re.ASCII)[-_LONGEST:].strip(" .-+")
    return f"_{name}" if _DEVICE.match(name) else name or otherwise
