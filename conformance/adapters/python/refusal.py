"""The one way in which the codec says no."""


class Refusal(Exception):
    """Input that the named clause refuses or calls invalid."""

    def __init__(self, clause: str, reason: str) -> None:
        super().__init__(f"{clause}: {reason}")
        self.clause = clause
