"""The exceptions that uombb raises on purpose."""


class UombbError(Exception):
    """A fault that the user can mend. The message names the file, the place and the remedy."""


class DocumentError(UombbError):
    """A data document is malformed, has an unknown key or does not fit its workbook."""


class UnreadableError(UombbError):
    """A file cannot be read as one of our workbooks. `cause` is a short stable name for why."""

    def __init__(self, cause: str, message: str) -> None:
        super().__init__(cause, message)
        self.cause = cause
        self.message = message

    def __str__(self) -> str:
        return self.message


class DefinitionError(UombbError):
    """A block definition breaks a rule of the workbooks. Only a maintainer meets this."""
