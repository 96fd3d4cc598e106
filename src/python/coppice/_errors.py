"""What coppice raises, and warns with."""


class InputError(ValueError):
    """Bad input: whatever makes the command exit with 2."""

    __module__ = "coppice"

    def __init__(self, problem: str, hint: str = "") -> None:
        super().__init__(problem, hint)
        self.problem = problem
        self.hint = hint

    def __str__(self) -> str:
        return f"{self.problem}; {self.hint}" if self.hint else self.problem


class InputWarning(UserWarning):
    """Something was assumed or ignored."""

    __module__ = "coppice"
