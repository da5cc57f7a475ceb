"""The faults that are reported as a message, with no traceback."""


class PhotowignerError(Exception):
    """A fault whose message names the cause and the remedy."""


class StudyError(PhotowignerError, ValueError):
    """The study, or a file that it names, asks for something that cannot be done."""


class ConvergenceError(PhotowignerError, RuntimeError):
    """A self-consistent calculation did not converge."""


class StoreError(PhotowignerError, OSError):
    """A file of results is missing, damaged or too new, or cannot be written."""


class PhotowignerWarning(UserWarning):
    """A result was computed, but should be used with care."""
