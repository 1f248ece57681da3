"""The exceptions."""


class Error(Exception):
    """The base of imult's exceptions. An infinite multiplicity is an answer, never an error."""


class InputError(Error, ValueError):
    """The input is malformed, has two readings, or asks a question that has no answer."""


class UnsupportedError(Error, NotImplementedError):
    """The field, the method or the backend is not one that imult has for this input."""


class LimitError(Error):
    """The timeout or another documented limit was reached. The message starts with its name."""
