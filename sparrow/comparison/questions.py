"""What is in doubt about a source, asked all at once."""

from collections.abc import Iterable


class Refusal(ValueError):
    """A question, and the flags that settle it. The reader replaces each word in capitals."""

    def __init__(self, text: str, flags: str = "", command: str = "Add:") -> None:
        advice = f"\nTo go on, put your answers in place of any capitals:\n  {command} {flags}"
        super().__init__(text + advice if flags else text)
        self.text, self.flags = text, flags


def together(questions: Iterable[Refusal]) -> Refusal:
    """Join questions. Of those that the same flags settle, only the last is asked."""
    asked = {question.flags or question.text: question for question in questions}.values()
    count = [f"There are {len(asked)} questions."] if len(asked) > 1 else []
    text = "\n- ".join([*count, *(question.text for question in asked)])
    return Refusal(text, " ".join(question.flags for question in asked if question.flags))


def check_limit(name: object, count: float, limit: int, unit: str) -> None:
    if count > limit:
        raise ValueError(f"{name} is over the limit of {limit:,} {unit}.")


def listed(names: Iterable[object], most: int = 12) -> str:
    texts = [f"{name!s:.60}" for name in names]
    if len(texts) > most:
        return f"{', '.join(texts[: most - 2])}, ..., {texts[-1]} ({len(texts):,} in all)"
    return ", ".join(texts) or "none"
