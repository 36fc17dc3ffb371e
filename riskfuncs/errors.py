"""The failures that users meet. Each message names the cause and says what to do."""

from typing import Any, ClassVar

from riskfuncs.i18n import Message, translate


class RiskError(Exception):
    """Base of every failure that riskfuncs reports on purpose.

    It is raised with the arguments of a `Message`, as in `InputError("Row {row} is blank.", row=3)`.
    `str(error)` is in the current language. A program tests `code`, never the wording.
    """

    cell_error: ClassVar[str] = "#VALUE!"
    default_code: ClassVar[str] = "error"

    def __init__(self, message: object = "", /, *details: object, **values: Any) -> None:
        text = message if isinstance(message, Message) else Message(str(message), **values)
        super().__init__(text, *details)
        self.code = text.code or self.default_code

    @property
    def message(self) -> Message:
        """The message before translation. Keep this, not `str(error)`, in anything that is stored."""
        return self.args[0]

    @message.setter
    def message(self, text: Message) -> None:
        self.args = (text, *self.args[1:])

    def __str__(self) -> str:
        return translate(self.message)


class InputError(RiskError, ValueError):
    """The data or an argument cannot be used as given."""

    default_code = "invalid_input"


class AmbiguousInput(InputError):
    """The input can be read in more than one way. An option that the message names settles it."""

    default_code = "ambiguous_input"


class FitError(RiskError):
    """The input is well formed, but the model gives no trustworthy figure for it."""

    cell_error = "#NUM!"
    default_code = "no_reliable_figure"
