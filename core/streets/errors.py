"""What can go wrong with a map."""


class MapError(Exception):
    """Names the file and the cause. Nothing half made is left behind."""


class StoppedError(MapError):
    """The user pressed Stop."""
